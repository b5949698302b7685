"""Signing in: the second factor, and single sign-on. docs/signing-in.md is the manual."""
