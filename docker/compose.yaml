# An MME, a separate virtual RAN, and scenarios whose verdict is the exit status:
#   export MMEMU_TOKEN=$(openssl rand -hex 16)
#   docker compose -f docker/compose.yaml build mme
#   docker compose -f docker/compose.yaml up --exit-code-from test
x-mmemu: &mmemu
  image: mmemu
  environment:
    MMEMU_TOKEN: ${MMEMU_TOKEN:?set it to a secret of your own}
    MMEMU_SCTP: udp
  read_only: true
  cap_drop: [ALL]
  security_opt: [no-new-privileges]

services:
  mme:
    <<: *mmemu
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: [serve]

  ran:
    <<: *mmemu
    command: [ran, --mme, mme]
    depends_on:
      mme: {condition: service_healthy}

  test:
    <<: *mmemu
    command: [run, --url, "http://mme:8080", --ran-url, "http://ran:8080", tcid12, 5.4.4-loop-mode-b]
    healthcheck: {disable: true}
    depends_on:
      ran: {condition: service_healthy}
