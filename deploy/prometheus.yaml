# Scrapes each pod of kubernetes.yaml, from a Prometheus in the same cluster.
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: saddle
    kubernetes_sd_configs:
      - role: pod
        selectors: [{role: pod, label: app=saddle}]
    relabel_configs:
      - {source_labels: [__meta_kubernetes_pod_container_port_name], regex: metrics, action: keep}
      - {source_labels: [__meta_kubernetes_namespace], target_label: namespace}
      - {source_labels: [__meta_kubernetes_pod_name], target_label: instance}
