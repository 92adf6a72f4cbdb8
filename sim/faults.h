/*
 * The ways in which a virtual UE can be told to break its specification, to test a test. Faults
 * that only lose, delay or change a message are left to the rules.
 */
#pragma once

#define SIM_FAULTS(X)                                                                              \
    /* Registration: TS 24.301 5.5 and 5.6, and TS 36.523-3 10.3. */                               \
    X(SENDS_ACCEPT_ALONE, "sends-accept-alone")                                                    \
    X(SENDS_APN_IN_CLEAR, "sends-apn-in-clear")                                                    \
    X(HIDES_LOW_PRIORITY, "hides-low-priority")                                                    \
    X(IGNORES_PAGING, "ignores-paging")                                                            \
    X(SWITCHES_OFF_SILENTLY, "switches-off-silently")                                              \
    X(DETACHES_WHEN_DEREGISTERED, "detaches-when-deregistered")                                    \
    X(DETACHES_WITHOUT_POWER, "detaches-without-power")                                            \
    X(STAYS_ON, "stays-on")                                                                        \
    X(DOUBLES_T3442, "doubles-t3442")                                                              \
    /* Security, attempts and collisions: TS 24.301 4.4, 5.4 and 5.5. */                           \
    X(ACCEPTS_ANY_AUTN, "accepts-any-autn")                                                        \
    X(IGNORES_REPLAYED_CAPABILITIES, "ignores-replayed-capabilities")                              \
    X(KEEPS_NAS_COUNT, "keeps-nas-count")                                                          \
    X(ACCEPTS_PLAIN_WHEN_SECURE, "accepts-plain-when-secure")                                      \
    X(IGNORES_WRONG_MAC, "ignores-wrong-mac")                                                      \
    X(REFUSES_EMM_INFORMATION, "refuses-emm-information")                                          \
    X(KEEPS_IDENTITY, "keeps-identity")                                                            \
    X(LOSES_IDENTITY, "loses-identity")                                                            \
    X(KEEPS_USIM_VALID, "keeps-usim-valid")                                                        \
    X(KEEPS_USIM_INVALID, "keeps-usim-invalid")                                                    \
    X(HALVES_T3411, "halves-t3411")                                                                \
    X(SKIPS_T3402, "skips-t3402")                                                                  \
    X(IGNORES_GIVEN_T3402, "ignores-given-t3402")                                                  \
    X(STAYS_DETACHED, "stays-detached")                                                            \
    X(STAYS_REGISTERED, "stays-registered")                                                        \
    X(ATTACHES_AFTER_OWN_DETACH, "attaches-after-own-detach")                                      \
    X(ANSWERS_PAGING_WHEN_DEREGISTERED, "answers-paging-when-deregistered")                        \
    X(LISTENS_WHEN_OFF, "listens-when-off")                                                        \
    X(IGNORES_COLLISIONS, "ignores-collisions")                                                    \
    X(IGNORES_LOAD_BALANCING, "ignores-load-balancing")                                            \
    /* Back-off: TS 24.301 5.3.9, 6.4.1.3 and 6.5.1.4.2. */                                        \
    X(IGNORES_T3346, "ignores-t3346")                                                              \
    X(IGNORES_T3396, "ignores-t3396")                                                              \
    X(KEEPS_T3396, "keeps-t3396")                                                                  \
    X(KEEPS_T3396_FOR_NO_APN, "keeps-t3396-for-no-apn")                                            \
    X(STOPS_EVERY_T3396, "stops-every-t3396")                                                      \
    X(EMERGENCY_STOPS_T3396, "emergency-stops-t3396")                                              \
    X(T3396_BARS_EMERGENCY, "t3396-bars-emergency")                                                \
    /* Rate control: TS 24.301 6.3.8 and 6.3.9. */                                                 \
    X(EXCEEDS_APN_RATE, "exceeds-apn-rate")                                                        \
    X(EXCEEDS_EXCEPTION_RATE, "exceeds-exception-rate")                                            \
    X(EXCEEDS_SERVING_PLMN_RATE, "exceeds-serving-plmn-rate")                                      \
    X(WITHHOLDS_EXCEPTION_DATA, "withholds-exception-data")                                        \
    X(NEVER_RENEWS_RATE, "never-renews-rate")                                                      \
    X(KEEPS_OLD_APN_RATE, "keeps-old-apn-rate")                                                    \
    X(APPLIES_SMALL_DATA_RATE, "applies-small-data-rate")                                          \
    /* What a default bearer brings: TS 24.301 6.4.1.3. */                                         \
    X(FORGETS_WLAN_OFFLOAD, "forgets-wlan-offload")                                                \
    X(FORGETS_MTUS, "forgets-mtus")                                                                \
    X(FORGETS_DNS_SECURITY, "forgets-dns-security")                                                \
    X(FORGETS_SMALL_DATA_RATE, "forgets-small-data-rate")                                          \
    X(IGNORES_EXTENDED_PCO, "ignores-extended-pco")                                                \
    /* Checks of a bearer request: TS 24.301 6.4.2, 7.3.1 and 9.9.4.30. */                         \
    X(ACCEPTS_ANY_PTI, "accepts-any-pti")                                                          \
    X(ACCEPTS_BAD_TFT, "accepts-bad-tft")                                                          \
    X(IGNORES_EXTENDED_QOS, "ignores-extended-qos")                                                \
    X(TAKES_LOW_EXTENDED_RATES, "takes-low-extended-rates")                                        \
    X(FORGETS_DEDICATED_BEARER, "forgets-dedicated-bearer")                                        \
    /* Bearers and their packet filters: TS 24.301 6.4.4, 6.5.3 and 6.5.4. */                      \
    X(KEEPS_DEACTIVATED_BEARER, "keeps-deactivated-bearer")                                        \
    X(KEEPS_REQUEST_FOR_LOST_BEARER, "keeps-request-for-lost-bearer")                              \
    X(REPEATS_ESM_REQUEST_TOO_OFTEN, "repeats-esm-request-too-often")                              \
    X(IGNORES_ESM_BACK_OFF, "ignores-esm-back-off")                                                \
    X(IGNORES_FILTER_PRECEDENCE, "ignores-filter-precedence")                                      \
    X(DISCARDS_UNMATCHED_DATA, "discards-unmatched-data")                                          \
    X(SENDS_UNMATCHED_DATA, "sends-unmatched-data")                                                \
    /* Security: TS 24.301 4.4.4.2. */                                                             \
    X(ACCEPTS_UNPROTECTED, "accepts-unprotected")                                                  \
    /* Connections: TS 24.301 annex D. */                                                          \
    X(WRONG_ESTABLISHMENT_CAUSE, "wrong-establishment-cause")                                      \
    /* Power saving: TS 24.301 5.3.5 and 5.3.11. */                                                \
    X(NEVER_SLEEPS, "never-sleeps")                                                                \
    /* Test mode: TS 36.509 5.3 and 5.4. */                                                        \
    X(IGNORES_TEST_MODE, "ignores-test-mode")                                                      \
    X(STAYS_IN_TEST_MODE, "stays-in-test-mode")                                                    \
    X(IDLE_ENDS_TEST_MODE, "idle-ends-test-mode")                                                  \
    X(SENDS_DATA_IN_TEST_MODE, "sends-data-in-test-mode")                                          \
    X(NO_ADDRESS_IN_TEST_MODE, "no-address-in-test-mode")                                          \
    X(CHECKS_TFT_IN_TEST_MODE, "checks-tft-in-test-mode")                                          \
    X(LOOPS_NOTHING, "loops-nothing")                                                              \
    X(SWAPS_LOOP_MODES, "swaps-loop-modes")                                                        \
    X(HALVES_LOOP_DELAY, "halves-loop-delay")                                                      \
    X(DOUBLES_LOOP_DELAY, "doubles-loop-delay")                                                    \
    X(KEEPS_LOOP_CLOSED, "keeps-loop-closed")

enum sim_fault {
#define X(id, name) FAULT_##id,
    SIM_FAULTS(X)
#undef X
        SIM_FAULT_COUNT
};
