# An MME pool: mme-0.mme, mme-1.mme and so on. It needs the token of its APIs:
#   kubectl create secret generic mmemu --from-literal=token="$(openssl rand -hex 16)"
apiVersion: v1
kind: Service
metadata:
  name: mme
spec:
  clusterIP: None  # eNBs connect to each MME, so nothing may balance between them
  selector: {app.kubernetes.io/name: mmemu, app.kubernetes.io/component: mme}
  ports:
    - {name: api, port: 8080}
    - {name: sctp-over-udp, port: 9899, protocol: UDP}
    - {name: gtpu, port: 2152, protocol: UDP}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: mme
spec:
  serviceName: mme
  replicas: 2  # up to 8: the next address pool would be that of the APN ims
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: mmemu, app.kubernetes.io/component: mme}
  template:
    metadata:
      labels: {app.kubernetes.io/name: mmemu, app.kubernetes.io/component: mme}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      containers:
        - name: mme
          image: mmemu
          imagePullPolicy: IfNotPresent
          command:
            - sh
            - -euc
            - |
              ordinal=${POD_NAME##*-}
              exec mmemu serve --sctp udp --mme-name "$POD_NAME" \
                --mme-code $((ordinal + 1)) --ipv4-pool 10.$((ordinal * 16)).0.0/12
          env:
            - name: POD_NAME
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            - name: MMEMU_TOKEN
              valueFrom: {secretKeyRef: {name: mmemu, key: token}}
          ports:
            - {name: api, containerPort: 8080}
            - {name: sctp-over-udp, containerPort: 9899, protocol: UDP}
            - {name: gtpu, containerPort: 2152, protocol: UDP}
          readinessProbe:
            httpGet: {path: /readyz, port: api}
            periodSeconds: 2
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /healthz, port: api}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 1, memory: 256Mi}
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}
