"""What a rule is: its definition, its arguments and units, and the three ways to run it."""
