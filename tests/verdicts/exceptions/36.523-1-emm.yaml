- scenarios: [9.1.2.3-*, 9.2.1.2.2-*, 9.2.1.2.3-*]
  mutants: ["attach-request ? dropped"]
  reason: >-
    The first request after a switch-on never reaches the MME, and the UE tries again. To the MME,
    that is a correct UE that is slow to find its cell.
- scenarios: [9.2.1.1.22-*, 9.2.1.1.23-*]
  mutants: [attach-request 6 dropped]
  reason: The UE's next try, 25 s later, is still within the tolerance of T3402, which is 72 s.
- scenarios: [9.1.2.3-*]
  mutants: [authentication-response 1 res]
  reason: The network rejects that answer whatever it holds.
- scenarios: [9.2.1.1.26-*]
  mutants: [detach-accept 2 dropped, detach-accept 2 delayed]
  reason: The UE leaves its connection as it answers, so a correct one may lose that answer too.
- scenarios: [9.2.2.1.2-*]
  mutants: [detach-request 1 no-switch-off]
  reason: A UE that loses its USIM may make a normal detach.
- scenarios: [9.2.2.2.2-*]
  mutants: [detach-accept 1 dropped, detach-accept 1 delayed]
  reason: A UE need not answer an IMSI detach (TS 24.301 5.5.2.3.2).
