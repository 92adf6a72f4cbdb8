control-plane-data:
  1:
    match: {message: control-plane-service-request}
    action: patch
    patch: {service_type: mobile-originating}
  2: {match: {message: esm-data-transport}, action: patch, patch: {user_data: "00"}, skip: 2}
  3: {match: {message: esm-data-transport}, action: patch, patch: {release_assistance: null}, skip: 2}
esm-back-off:
  1: ignores-esm-back-off
  2: {match: {message: pdn-connectivity-request}, action: drop, times: 1}
  3: {match: {message: pdn-connectivity-request}, action: drop, skip: 1}
extended-drx:
  1: {match: {message: paging}, action: drop, times: 1}
  2: {match: {message: tracking-area-update-request}, action: patch, patch: {edrx: null}}
handover-s1: {1: {match: {message: handover-notify}, action: drop}, 2: forgets-dedicated-bearer}
handover-x2: {1: {match: {message: path-switch-request}, action: drop}, 2: forgets-dedicated-bearer}
low-priority-back-off:
  1: [hides-low-priority, wrong-establishment-cause]
  2: [ignores-t3346, {match: {message: tracking-area-update-reject}, action: patch, patch: {t3346: 2m}}]
non-ip-data:
  1: {match: {message: attach-request}, action: patch, patch: {esm: {pdn_type: ipv4}}}
  2: {match: {message: esm-data-transport}, action: patch, patch: {user_data: c0ffee}, times: 1}
  3: loops-nothing
periodic-update:
  1: {match: {message: tracking-area-update-request}, action: delay, delay: 7s, times: 1}
  2:
    match: {message: tracking-area-update-accept}
    action: patch
    patch: {t3412: 40s, t3412_extended: null}
power-saving-mode:
  1: {match: {message: paging}, action: drop, times: 1}
  2: never-sleeps
  3: {match: {message: tracking-area-update-request}, action: patch, patch: {t3324: null}}
