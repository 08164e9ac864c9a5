# The gateway has no budget: with one copy, a budget would allow everything or block every drain.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: any}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
