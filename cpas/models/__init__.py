from cpas.models import admission as admission
from cpas.models import design as design
from cpas.models import registry as registry
from cpas.models import screening as screening
