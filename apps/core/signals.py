from django.dispatch import Signal

# Sent, in the writer's transaction, with the `record` that was saved (or a deleted one's parent)
# and the `user`. It lets the filings app hear of changes in the apps below it.
input_changed = Signal()
