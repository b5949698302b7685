"""What makes inputs unusable. The admin's forms and the folder reader both ask here.

A tariff that can be calculated with but is wrong, such as one with a gap in its blocks, is a
finding instead: see `checks`.
"""
