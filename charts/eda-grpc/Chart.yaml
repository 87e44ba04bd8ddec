apiVersion: v2
name: eda-grpc
description: Time-cost project scheduling over gRPC, with durable jobs.
type: application
version: 0.3.0
appVersion: 0.3.0
# gRPC probes are stable from 1.27.
kubeVersion: ">=1.27.0-0"
keywords: [scheduling, optimisation, grpc]
