"""The tariff: what is in force on a day, what a filing proposes, and how both are printed."""
