"""The audit as JSON."""

from typing import Any

from axiomatics.paper.audit import Audit, AuditEntry


def audit_json(audit: Audit) -> dict[str, Any]:
    return {
        "format": 1,
        "max_parties": audit.max_parties,
        "totals": audit.totals,
        "claims": list(map(_entry_json, audit.of_paper)),
        "variants": list(map(_entry_json, audit.variants)),
    }


def _entry_json(entry: AuditEntry) -> dict[str, Any]:
    claim, found = entry
    return {
        "id": claim.id,
        "place": claim.place,
        "kind": claim.kind,
        "statement": claim.statement,
        "reading": claim.reading or None,
        "status": found.status,
        "summary": found.summary,
        "notes": list(found.notes),
        "depends_on_ties": found.ties.matter if found.ties else None,
        "ties": found.ties.explanation if found.ties else None,
        "witness": found.witness or None,
        "figures": [figure._asdict() for figure in found.figures],
        "evidence": dict(found.evidence),
    }
