- scenarios: [9.3.1.6-*]
  mutants: [attach-request 1 dropped]
  reason: >-
    The first request after the switch-on never reaches the MME, and the UE tries again. To the MME,
    that is a correct UE that is slow to find its cell.
