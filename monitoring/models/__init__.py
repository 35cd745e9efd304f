from monitoring.models import audits as audits
from monitoring.models import declarations as declarations
from monitoring.models import findings as findings
from monitoring.models import instruments as instruments
from monitoring.models import periods as periods
from monitoring.models import reminders as reminders
from monitoring.models import uploads as uploads
