{{- if .Values.networkPolicy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "eda-grpc.metadata" (list . "") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "eda-grpc.selectorLabels" . | nindent 6 }}
  policyTypes: [Ingress{{ if .Values.networkPolicy.egress }}, Egress{{ end }}]
  ingress:
    - from:
        {{- default (list (dict "podSelector" dict)) .Values.networkPolicy.from | toYaml | nindent 8 }}
      ports:
        - port: grpc
        - port: http
    # The pod of `helm test`.
    - from:
        - podSelector:
            matchLabels:
              {{- include "eda-grpc.releaseLabels" . | nindent 14 }}
              app.kubernetes.io/component: test
  {{- with .Values.networkPolicy.egress }}
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
