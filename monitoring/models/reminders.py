"""Which reminders a person has had."""

from django.db import models

from accounts.models import User


class Reminder(models.Model):
    """The row is made before the e-mail is sent, and its key makes a second one impossible."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    key = models.CharField(max_length=80)
    message = models.JSONField()
    path = models.CharField(max_length=200)
    sent_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["key", "user"], name="one_reminder_per_person")]

    def __str__(self) -> str:
        return self.key
