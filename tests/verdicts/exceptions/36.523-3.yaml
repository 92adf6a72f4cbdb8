- scenarios: [10.3.2-e1-multi-pdn, 10.3.3.2-e2-t3440-multi-pdn]
  mutants:
    - service-request 1 dropped
    - service-request 1 delayed
    - pdn-disconnect-request 1 dropped
    - pdn-disconnect-request 1 delayed
  reason: >-
    The first request never reaches the MME, and the UE's next try still leads to its DETACH REQUEST
    in the time allowed. To the MME, that is a correct UE that is slow to switch off.
- scenarios: [10.3.2-e1-multi-pdn, 10.3.3.2-e2-t3440-multi-pdn]
  mutants:
    - deactivate-eps-bearer-context-accept 1 dropped
    - deactivate-eps-bearer-context-accept 1 delayed
  reason: >-
    The DETACH REQUEST follows at once. A UE that switches off need not answer the deactivation,
    and the one in 10.3.3.1-e2-multi-pdn does not.
