10.3.2-e1: &silent {1: switches-off-silently}
10.3.2-e1-ims: *silent
10.3.2-e1-multi-pdn: *silent
10.3.2-e1-no-off-switch: &powered {1: detaches-without-power, 2: stays-on}
10.3.3.1-e2: *silent
10.3.3.1-e2-multi-pdn: *silent
10.3.3.1-e2-no-off-switch: *powered
10.3.3.1-e3: *silent
10.3.3.2-e2-t3440: *silent
10.3.3.2-e2-t3440-ims: *silent
10.3.3.2-e2-t3440-multi-pdn: *silent
10.3.3.2-e2-t3440-no-off-switch: *powered
10.3.4-e4: {1: detaches-when-deregistered, 2: stays-on}
