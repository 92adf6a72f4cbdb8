# Opens the MME of compose.yaml to eNBs on other machines. Name this host as they reach it:
#   export MMEMU_GTPU_ADVERTISE=192.0.2.1
#   docker compose -f docker/compose.yaml -f docker/compose.publish.yaml up mme
services:
  mme:
    environment:
      # Otherwise eNBs would be told the container's own address for S1-U.
      MMEMU_GTPU_ADVERTISE: ${MMEMU_GTPU_ADVERTISE:?set it to this host's address}
    ports:
      - 127.0.0.1:8080:8080
      - ${MMEMU_GTPU_ADVERTISE}:9899:9899/udp
      - ${MMEMU_GTPU_ADVERTISE}:2152:2152/udp
