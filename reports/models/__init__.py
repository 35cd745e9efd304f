from reports.models import consolidation as consolidation
from reports.models import issuance as issuance
from reports.models import narrative as narrative
from reports.models import report as report
from reports.models import verification as verification
