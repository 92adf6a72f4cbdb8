- scenarios: [8.7.3.2-s1-setup, 8.7.3.3-time-to-wait, 10.3.4.2-unknown-ie-in-response]
  mutants: [s1-setup-request 1 dropped]
  reason: >-
    The first request never reaches the MME, and the eNB repeats it after 5 s. To the MME, that is a
    correct eNB that takes longer to restart.
- scenarios: [8.11.1.2-location-report]
  mutants: [location-report 1 dropped, location-report 1 delayed]
  reason: >-
    The procedure has the criticality "ignore", so an eNB that lacks it stays silent. The verdict is
    "skipped", and not "pass".
