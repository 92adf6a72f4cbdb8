"""srsEPC as the MME. It makes a TUN device, so it runs only in the benchmark's own namespace."""

import contextlib
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from rig import K, OPC, Pair, Process, Rig, imsi

ADDRESS = "127.0.1.100"

CONFIGURATION = """
[mme]
mme_code = 0x01
mme_group = 0x0001
tac = 0x0001
mcc = 001
mnc = 01
mme_bind_addr = {address}
apn = internet
dns_addr = 127.0.0.1
encryption_algo = EEA2
integrity_algo = EIA2
[hss]
db_file = {folder}/user_db.csv
[spgw]
gtpu_bind_addr = {address}
sgi_if_addr = 172.16.0.1
[log]
all_level = none
filename = {folder}/log
"""


@contextlib.contextmanager
def pair(rig: Rig, program: Path, preload: Path | None, ues: int) -> Iterator[Pair]:
    """With its log off and its output discarded, and one UE attached."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rows = (f"ue{i},mil,{imsi(i)},{K},opc,{OPC},8000,{32:012},9,dynamic\n" for i in range(ues))
        (folder / "user_db.csv").write_text("".join(rows))
        (folder / "epc.conf").write_text(CONFIGURATION.format(address=ADDRESS, folder=folder))
        variables = {"LD_PRELOAD": str(preload.resolve())} if preload else {}
        with (
            Process(
                program, folder / "epc.conf", variables=variables, output=subprocess.DEVNULL
            ) as epc,
            rig.generator(ADDRESS) as generator,
        ):
            generator.run(1)
            yield Pair(epc, generator)
