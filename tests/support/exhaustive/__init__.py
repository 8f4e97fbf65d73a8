"""True fronts of small instance documents under every rule, by trying everything.

It shares no code with emvrp, and the referee confirms every route that it keeps.
"""
