#!/usr/bin/env python3
"""Ratecase's command line."""

from config.cli import main

if __name__ == "__main__":
    main()
