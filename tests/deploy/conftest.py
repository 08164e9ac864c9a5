import os

import pytest

from deployment import documents, output


@pytest.fixture(scope="session")
def manifests():
    return documents(output("kubectl", "kustomize", "deploy/k8s", KUBECONFIG=os.devnull))
