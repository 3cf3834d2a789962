"""GEST, an editor of colour slides (see docs/gest.md). The paper gives only its name and use."""
