"""Planning the rest of a day that is under way.

`events` says what has happened, `record` and `situation` work out where each vehicle is,
`remainder` is what is left for the search, and `replanning` puts the whole day together again.
"""
