/*
 * The ways in which a virtual eNB can be told to break TS 36.413, to test a test. Faults that only
 * lose, delay or change a message are left to the rules.
 */
#pragma once

#define SIM_ENB_FAULTS(X)                                                                          \
    /* Procedures: clause 8. */                                                                    \
    X(ADMITS_BAD_E_RABS, "admits-bad-e-rabs")                                                      \
    X(FAILS_E_RABS_TOGETHER, "fails-e-rabs-together")                                              \
    X(REPLACES_ACTIVE_E_RAB, "replaces-active-e-rab")                                              \
    X(KEEPS_E_RABS, "keeps-e-rabs")                                                                \
    X(KEEPS_CONTEXTS, "keeps-contexts")                                                            \
    X(RESETS_EVERYTHING, "resets-everything")                                                      \
    X(IGNORES_ALGORITHMS, "ignores-algorithms")                                                    \
    X(IGNORES_TIME_TO_WAIT, "ignores-time-to-wait")                                                \
    X(PAGES_EVERYWHERE, "pages-everywhere")                                                        \
    X(SHEDS_EVERYTHING, "sheds-everything")                                                        \
    /* Errors: clause 10. */                                                                       \
    X(IGNORES_REJECT, "ignores-reject")                                                            \
    X(IGNORES_NOTIFY, "ignores-notify")                                                            \
    X(REJECTS_IGNORE, "rejects-ignore")                                                            \
    X(IGNORES_MME_ID, "ignores-mme-id")                                                            \
    X(ANSWERS_ERROR_INDICATION, "answers-error-indication")

enum sim_enb_fault {
#define X(id, name) ENB_FAULT_##id,
    SIM_ENB_FAULTS(X)
#undef X
        SIM_ENB_FAULT_COUNT
};
