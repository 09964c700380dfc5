"""Exports a long list quickly, and checks it in little memory."""
