# The rule by which prometheus-adapter serves the autoscaler of kubernetes.yaml.
# Every replica reports the whole queue, but only its own running sessions. Those
# count too, or else busy replicas would be removed as soon as the queue was empty.
externalRules:
  - seriesQuery: saddle_sessions_queued{namespace!=""}
    resources:
      overrides:
        namespace: {resource: namespace}
    name: {as: saddle_sessions_unfinished}
    metricsQuery: max(saddle_sessions_queued{<<.LabelMatchers>>}) + sum(saddle_sessions_running{<<.LabelMatchers>>})
