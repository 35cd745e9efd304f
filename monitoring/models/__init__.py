from monitoring.models import periods as periods
from monitoring.models import uploads as uploads
