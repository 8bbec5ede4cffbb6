"""The arithmetic. Nothing here knows of files, units or plots."""
