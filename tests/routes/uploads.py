from monitoring.uploads import receive

RULES = dict.fromkeys(
    (
        f"monitoring:upload{name}"
        for name in ("_files", "_by_hand", "_template", "", "_original", "_withdraw", "_remap")
    ),
    "staff manager operator",
)


def arguments(world):
    upload = receive(world.period, "lab.csv", b"Tanggal,COD Inlet\n2024-01-08,55000\n")
    world.run_jobs()
    of_period = ("monitoring:upload_files", "monitoring:upload_by_hand", "monitoring:upload_template")
    return {name: [world.period.pk if name in of_period else upload.pk] for name in RULES}
