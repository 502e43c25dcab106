# Replicas of saddled on a PostgreSQL that you provide. docs/deployment.md shows
# how to make the two secrets, saddle and saddle-tls.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: saddle
spec:
  # The autoscaler below sets the number of replicas.
  selector:
    matchLabels: {app: saddle}
  template:
    metadata:
      labels: {app: saddle}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The pause before SIGTERM, the drain, and 15 s to save the sessions.
      terminationGracePeriodSeconds: 50
      securityContext:
        runAsNonRoot: true
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: saddle}
      containers:
        - name: saddled
          image: saddle:1.3.0
          env:
            - name: SADDLED_STORE
              valueFrom:
                secretKeyRef: {name: saddle, key: store}
            - {name: SADDLED_TOKEN_FILE, value: /etc/saddle/access/tokens}
            - {name: SADDLED_TLS_CERT, value: /etc/saddle/tls/tls.crt}
            - {name: SADDLED_TLS_KEY, value: /etc/saddle/tls/tls.key}
            - {name: SADDLED_HTTP_LISTEN, value: "0.0.0.0:8080"}
            # The kubelet's gRPC probes cannot use TLS.
            - {name: SADDLED_HEALTH_LISTEN, value: "0.0.0.0:50052"}
            - {name: SADDLED_METRICS_LISTEN, value: "0.0.0.0:9090"}
            - {name: SADDLED_DRAIN_SECONDS, value: "30"}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: https, containerPort: 8080}
            - {name: health, containerPort: 50052}
            - {name: metrics, containerPort: 9090}
          # New connections keep coming until every node has heard that the pod is going.
          lifecycle:
            preStop:
              exec: {command: [sleep, "5"]}
          readinessProbe:
            grpc: {port: 50052}
            periodSeconds: 2
          # This one ignores the database, so that an outage restarts nothing.
          livenessProbe:
            grpc: {port: 50052, service: liveness}
            initialDelaySeconds: 10
            timeoutSeconds: 5
          # saddled takes its workers and its memory budget from these limits.
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {cpu: "2", memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          # With subPath, a changed secret would never reach the pod.
          volumeMounts:
            - {name: access, mountPath: /etc/saddle/access, readOnly: true}
            - {name: tls, mountPath: /etc/saddle/tls, readOnly: true}
      volumes:
        - name: access
          secret:
            secretName: saddle
            items: [{key: tokens, path: tokens}]
        - name: tls
          secret: {secretName: saddle-tls}
---
apiVersion: v1
kind: Service
metadata:
  name: saddle
spec:
  selector: {app: saddle}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
    - {name: https, port: 8080, targetPort: https}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: saddle
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: saddle}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: saddle
spec:
  podSelector:
    matchLabels: {app: saddle}
  policyTypes: [Ingress, Egress]
  # The health port needs no rule, since a pod's own node can always reach it.
  ingress:
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels: {saddle-client: "true"}
      ports: [{port: grpc}, {port: https}]
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports: [{port: metrics}]
  # DNS and PostgreSQL, at any address.
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53}, {port: 5432}]
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: saddle
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: saddle}
  minReplicas: 3
  # Each takes up to 7 of PostgreSQL's connections, of which there are 100 by default.
  maxReplicas: 10
  metrics:
    # prometheus-adapter.yaml defines it. The target is a session for each of a pod's cores.
    - type: External
      external:
        metric: {name: saddle_sessions_unfinished}
        target: {type: AverageValue, averageValue: "2"}
