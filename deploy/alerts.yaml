# Prometheus alert rules. They expect the scrape job to be called "saddle".
groups:
  - name: saddle
    rules:
      - alert: SaddleDown
        expr: up{job="saddle"} == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} does not answer."}
      - alert: SaddleStoreAway
        expr: saddle_store_ready == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} cannot reach its store. Its log's store_away event says why."}
      - alert: SaddleSessionsStalled
        expr: increase(saddle_events_total{event="stalled"}[10m]) > 0
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} could not commit. The disk may be full."}
      - alert: SaddleSessionsFail
        expr: sum by (engine) (increase(saddle_sessions_finished_total{status="STATUS_FAILED"}[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "Sessions of {{ $labels.engine }} have failed. The log's finished events say why."}
      - alert: SaddleWorkersDie
        expr: sum(increase(saddle_events_total{event="recovered"}[30m])) > 0
        labels: {severity: warning}
        annotations: {summary: "Sessions were taken over from a worker that died."}
      - alert: SaddleQueueStaysLong
        expr: max(saddle_sessions_queued) > 0
        for: 30m
        labels: {severity: warning}
        annotations: {summary: "Sessions have been waiting for half an hour. Add replicas or memory."}
      - alert: SaddleMemoryNearlyFull
        expr: saddle_memory_reserved_bytes / saddle_memory_limit_bytes > 0.9
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} will soon refuse calls. Raise --max-memory-mb, or add replicas."}
      # This is 14 days. Lower it if your certificates are renewed more often than monthly.
      - alert: SaddleCertificateExpiresSoon
        expr: saddle_certificate_expiry_seconds < 1209600
        labels: {severity: warning}
        annotations: {summary: "The certificate of {{ $labels.instance }} expires in {{ $value | humanizeDuration }}."}
      - alert: SaddleReloadFailed
        expr: increase(saddle_events_total{event="reload_failed"}[1h]) > 0
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} kept its old tokens and certificate. Its log says why."}
