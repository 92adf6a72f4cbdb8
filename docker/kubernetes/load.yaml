# One load test of the pool, in shards. Each pod prints its report, and the Job fails if one does.
# For one report: kubectl logs -l job-name=load --tail=-1 | mmemu load --merge -
apiVersion: batch/v1
kind: Job
metadata:
  name: load
spec:
  completionMode: Indexed
  completions: 2
  parallelism: 2
  backoffLimit: 0
  activeDeadlineSeconds: 900
  template:
    metadata:
      labels: {app.kubernetes.io/name: mmemu, app.kubernetes.io/component: load}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      containers:
        - name: load
          image: mmemu
          imagePullPolicy: IfNotPresent
          command:
            - sh
            - -euc
            - |
              # A pod's name resolves only once it is ready.
              for ordinal in $(seq 0 $((MMES - 1))); do
                until mmemu health --url "http://mme-$ordinal.mme:8080" >&2; do sleep 1; done
                set -- "$@" --mme "mme-$ordinal.mme"
              done
              exec mmemu load "$@" --sctp udp --shard "$JOB_COMPLETION_INDEX/$SHARDS" --json
          env:
            - {name: MMES, value: "2"}  # the StatefulSet's replicas
            - {name: SHARDS, value: "2"}  # completions and parallelism
            - {name: MMEMU_UES, value: "10000"}  # of all shards together
            - {name: MMEMU_FLOW, value: attach}
          resources:
            requests: {cpu: 1, memory: 256Mi}
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}
