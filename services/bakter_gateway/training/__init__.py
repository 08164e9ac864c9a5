"""Training in private copies of the sites.

The copies live in one process of their own, which has no link, log, mail server or secret of the live system.
`service`, `roster` and `reports` run in the gateway; `copies`, `copy` and `stand_ins` in that process.
`line` joins the two.
"""
