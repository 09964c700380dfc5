"""The second stage rewrites each formula into one that the engine calculates as Excel does."""
