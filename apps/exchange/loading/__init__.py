"""An area folder into the database, wholly or not at all.

The folder is the authority on what it holds: each class, order, account ledger, determinant set,
profile, month and draft in it replaces the stored one, but takes nothing out of it unless asked.
What the folder does not mention is kept, and what is approved or filed may be repeated but not
changed.
"""

from apps.exchange.loading.area import load

__all__ = ["load"]
