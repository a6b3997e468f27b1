"""Small tools that the other packages share. None of them knows about the paper."""
