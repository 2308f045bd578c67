"""The helper of hs-import: passes on what MDAnalysis reads, in the binary form of hs-stream(5).

    read_md.py topology FILE      a record `atoms`
    read_md.py ATOMS FILE...      frames; with ATOMS 0 also `atoms`, if the first file names them

Each trajectory gives a record `file` with its units in SI, a `frame` for each frame, and `cut` if
it breaks off. Numbers stay as the file has them, and what MDAnalysis makes up is left out.
Exit 3 means that this Python lacks MDAnalysis; with exit 1 the last line on stderr says why.
"""
import importlib
import itertools
import math
import os
import struct
import sys
import warnings
import zlib
from typing import Any, BinaryIO, Dict, Iterator, List, NamedTuple, Optional, Tuple

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
warnings.simplefilter("ignore")
try:
    import MDAnalysis as mda  # type: ignore
    from MDAnalysis.coordinates.core import get_reader_for  # type: ignore
    from MDAnalysis.lib.formats import libdcd, libmdaxdr  # type: ignore
    from MDAnalysis.lib.mdamath import triclinic_vectors  # type: ignore
    from MDAnalysis.topology.core import get_parser_for  # type: ignore
except ImportError:
    sys.exit(3)

np: Any = importlib.import_module("numpy")
Fields = Dict[str, Any]
ANGSTROM, PICOSECOND, AKMA = 1e-10, 1e-12, 4.888821e-14
MAGIC = {b"\0\0\x07\xcb": "XTC", b"\0\0\x07\xc9": "TRR", b"CDF\x01": "NCDF", b"CDF\x02": "NCDF",
         b"\x89HDF": "H5MD", b"\xdf\x65\xdf\x65": "GSD"}
FRAMES_LOOKED_AT = 8


class Refusal(Exception):
    """Its text says what is wrong, and what to do."""


class Frame(NamedTuple):
    step: float
    time: float
    box: Any
    x: Any
    v: Any


class Stream:
    def __init__(self, out: BinaryIO) -> None:
        self.out, self.chunks = out, 0
        out.write(b"\x89HSS\r\n\x1a\n" + struct.pack("<q", 1))
        self.chunk(b"HEAD", self.string("kind\tforeign\n"))

    @staticmethod
    def string(text: str) -> bytes:
        return text.encode() + bytes(8 - len(text) % 8)

    def chunk(self, tag: bytes, payload: bytes) -> None:
        head = struct.pack("<4sIQI", tag, self.chunks % 2**32, len(payload), zlib.crc32(payload))
        self.out.write(head + struct.pack("<I", zlib.crc32(head)))
        self.out.write(payload)
        self.chunks += 1

    def record(self, name: str, fields: Fields) -> None:
        parts = [self.string(name)]
        for key, value in fields.items():
            if value is None:
                continue
            array = np.asarray(value)
            code = {"S": 4, "f": 2 if array.itemsize == 4 else 1}.get(array.dtype.kind, 3)
            array = array.astype(["<f8", "<f4", "<i8", "S64"][code - 1], copy=False)
            head = struct.pack("<BBHIq", code, 0, array.itemsize, 0, array.size)
            parts += [self.string(key), head, array.tobytes(), bytes(-array.nbytes % 8)]
        self.chunk(b"DATA", b"".join(parts))


def word(text: object) -> bytes:
    kept = "".join(c for c in str(text) if c.isascii() and (c.isalnum() or c in "_+-.'*"))
    return (kept[:32] or "?").encode()


def vectors(dimensions: Any) -> Any:
    return None if dimensions is None else triclinic_vectors(dimensions, dtype=np.float64)


def tpr_box(path: str) -> Any:
    """The parser reads past the box, so it is asked for again."""
    from MDAnalysis.topology.tpr import setting, utils  # type: ignore
    with open(path, "rb") as file:
        data = utils.TPXUnpacker(file.read(1 << 16))
    head = utils.read_tpxheader(data)
    if head.fver >= setting.tpxv_AddSizeField and head.fgen >= 27:
        data = utils.TPXUnpacker2020.from_unpacker(data)
    return np.array(utils.extract_box_info(data, head.fver).size) if head.bBox else None


def molecules(given: Fields, count: int, bonds: Any) -> Tuple[Any, Any]:
    """A number for each atom's molecule, and the name of that; None where they are not known."""
    residue = given["residue"]
    if "molnums" in given:
        return given["molnums"][residue], given["moltypes"][residue]
    if "resnames" not in given:  # LAMMPS: the residues are the molecule IDs, where 0 means none
        ids = given["resids"][residue] if "resids" in given else np.zeros(count)
        if len(set(ids)) > 1:
            return np.where(ids > 0, ids, -1 - np.arange(count)), None
    number = residue if "resnames" in given else np.arange(count)
    if bonds is not None:
        from scipy.sparse import coo_matrix, csgraph  # type: ignore
        links = coo_matrix((np.ones(len(bonds)), number[bonds].T), shape=(number.max() + 1,) * 2)
        number = csgraph.connected_components(links, directed=False)[1][number]
    elif "resnames" not in given:
        return None, None
    if "resnames" not in given:
        return number, None
    _, first, inverse = np.unique(number, return_index=True, return_inverse=True)
    return number, given["resnames"][residue[first][inverse]]


def atom_style(path: str) -> str:
    """The columns of a LAMMPS data file. MDAnalysis would take `charge` for `molecular`."""
    columns = {"atomic": "id type", "charge": "id type charge", "full": "id resid type charge",
               **dict.fromkeys(("bond", "angle", "molecular"), "id resid type")}
    with mda.lib.util.anyopen(path) as file:
        lines = (line for line in file if line.strip())
        heading = next((line for line in lines if line.split("#")[0].strip() == "Atoms"), "")
        width = len(next(lines, "").split("#")[0].split())
    named = heading.partition("#")[2].split()
    by_width = {5: "atomic", 8: "atomic", 7: "full", 10: "full"}
    style = named[0].split("/")[0] if named else by_width.get(width)
    if style not in columns:
        raise Refusal(f"its atoms need one of the styles {', '.join(columns)}, named as "
                      "in 'Atoms # full'")
    return columns[style] + " x y z"


def describe_atoms(path: str, kind: Optional[str] = None) -> Fields:
    lammps = path.endswith((".lmp", ".lammps")) or os.path.basename(path).startswith("data.")
    parser = get_parser_for(path, format="DATA" if lammps else kind)
    options = {"atom_style": atom_style(path)} if parser.format == "DATA" else {}
    with parser(path) as reader:
        topology = reader.parse(**options)
    attributes = {attribute.attrname: attribute for attribute in topology.attrs}
    count = topology.n_atoms
    given = {name: np.asarray(attributes[name].values) for name in
             ("types", "elements", "names", "masses", "charges", "molnums", "moltypes", "resnames",
              "resids") if name in attributes}
    given["residue"] = topology.tt.atoms2residues(np.arange(count))
    pairs = attributes["bonds"].values if "bonds" in attributes else []
    bonds = np.array(pairs, dtype=np.int64) if len(pairs) else None
    if kind == "GSD" or path.endswith(".gsd"):  # its residues are rigid bodies, named by number
        del given["resnames"], given["resids"]
    number, names = molecules(given, count, bonds)
    guessed = "masses" in attributes and bool(np.any(attributes["masses"].is_guessed))
    if "types" in attributes and np.any(attributes["types"].is_guessed):
        del given["types"]
    labels = [given.get("types"), given.get("elements"), given.get("names"), names]
    known: Dict[Tuple[object, ...], int] = {}
    kinds = [known.setdefault(row, len(known)) for row in
             zip(*(itertools.repeat("", count) if label is None else label for label in labels))]
    fields: Fields = {key: [word(row[i]) for row in known]
                      for i, key in enumerate(("type", "element", "name", "molecule_name"))}
    fields.update(kind=kinds, molecule=number, bonds=bonds, masses_guessed=int(guessed))
    for key, name in (("mass", "masses"), ("charge", "charges")):
        if name in given and (key == "charge" or given[name].any()):
            single = given[name].astype(np.float32)
            exact = given[name].astype(np.float64)
            widened = (single == exact).all()  # then the shortest decimals are the ones meant
            fields[key] = single.astype(str).astype(np.float64) if widened else exact
    formats = parser.format if isinstance(parser.format, list) else [parser.format]
    if "TPR" in formats:
        fields.update(box=tpr_box(path), length_unit=1e-9)
    elif {"GRO", "PDB", "DATA"} & set(formats):
        with get_reader_for(path, format=formats[0])(path, n_atoms=count, **options) as reader:
            fields.update(box=vectors(reader.ts.dimensions),
                          length_unit=0.0 if "DATA" in formats else ANGSTROM)
    return fields


def xdr_frames(path: str, kind: str) -> Iterator[Frame]:
    """The library beneath MDAnalysis's reader, which keeps no offsets in memory or in files."""
    with (libmdaxdr.XTCFile if kind == "XTC" else libmdaxdr.TRRFile)(path) as file:
        size = os.path.getsize(path)
        while file._bytes_tell() < size:
            try:
                frame = file.read()
            except StopIteration:
                raise EOFError from None
            if kind == "XTC":
                yield Frame(frame.step, frame.time, frame.box, frame.x, None)
            else:
                yield Frame(frame.step, frame.time, frame.box, frame.x if frame.hasx else None,
                            frame.v if frame.hasv else None)


def reader_frames(path: str, kind: Optional[str], atoms: int, first: float = math.nan,
                  every: float = math.nan) -> Iterator[Frame]:
    """The readers take a broken frame for the end, so the frames are counted."""
    options = {"n_atoms": atoms} if atoms else {}
    with get_reader_for(path, format=kind)(path, **options) as reader:
        seen = 0
        timed = kind != "DCD" and getattr(reader, "has_time", True)
        for seen, ts in enumerate(reader, 1):
            step = first + (seen - 1) * every
            if kind in ("GSD", "H5MD"):
                step = ts.data.get("step", math.nan)
            yield Frame(step, ts.data.get("time", math.nan) if timed else math.nan,
                        vectors(ts.dimensions), ts.positions.copy() if ts.has_positions else None,
                        ts.velocities.copy() if ts.has_velocities else None)
        if seen != reader.n_frames:
            raise EOFError


class Trajectory:
    def __init__(self, path: str, atoms: int) -> None:
        self.path, self.atoms = path, atoms
        if not os.path.isfile(path):
            raise Refusal("MDAnalysis needs a file, not a pipe; give its name")
        with open(path, "rb") as file:
            start = file.read(12)
        self.kind = "DCD" if b"CORD" in start[4:] else MAGIC.get(start[:4])
        if self.kind is None and start[:2] == b"\x1f\x8b" and not path.endswith(".gz"):
            raise Refusal("it is packed with gzip; unpack it")
        self.facts: Fields = {"length_unit": ANGSTROM, "time_unit": PICOSECOND,
                              "speed_unit": ANGSTROM / PICOSECOND}
        self.steps, self.whole = (math.nan, math.nan), True
        if self.kind in ("XTC", "TRR"):
            self.facts.update(length_unit=1e-9, speed_unit=1e-9 / PICOSECOND)
        elif self.kind == "GSD":
            self.facts = {}
        elif self.kind == "DCD":
            self.read_dcd_head()
        elif self.kind is None:
            self.check_text()
        early = self.early()
        self.placed = any(frame.x for frame in early)
        some_move = any(frame.v for frame in early)
        early = [frame for frame in early if frame.x or not self.placed]
        self.moving = all(frame.v for frame in early)
        self.facts["some_velocities"] = int(some_move and not self.moving)
        self.start = next((x for f in early[:1] for x in (f.time, f.step) if math.isfinite(x)), 0)

    def read_dcd_head(self) -> None:
        """The step is in the units of the run for LAMMPS, in AKMA for the CHARMM family, in fs
        for CP2K, and made up by programs that convert."""
        with libdcd.DCDFile(self.path) as file:
            head = file.header
            body = os.path.getsize(self.path) - file._header_size - file._firstframesize
            self.whole = body % file._framesize == 0
        remarks = head["remarks"].upper()
        lammps, cp2k = "LAMMPS" in remarks, "CP2K" in remarks
        if lammps or cp2k or "NAMD" in remarks or "OPENMM" in remarks or remarks.startswith("* "):
            self.steps = (head["istart"], head["nsavc"])
            delta = float(str(np.float32(head["delta"])))
            unit = PICOSECOND / 1000 if cp2k else AKMA
            interval = float(f"{delta * head['nsavc'] * unit / PICOSECOND:.6g}")
            self.facts.update({"timestep": delta} if lammps else {"interval": interval})
            self.facts.update(stale_head=int(cp2k or lammps), cp2k=int(cp2k))

    def check_text(self) -> None:
        try:
            formats = get_reader_for(self.path).format
        except ValueError:
            raise Refusal("it is a binary file, and no trajectory that MDAnalysis knows; a "
                          "topology goes after --topology, and only gzip is unpacked") from None
        if not self.atoms and ("TRJ" in formats or "TRZ" in formats):
            raise Refusal("its format does not say how many atoms there are; give --topology")
        if "PDB" in formats:
            with mda.lib.util.anyopen(self.path) as file:
                marks = (line[:5] for line in file if line.startswith(("CRYST1", "MODEL")))
                if list(itertools.islice(marks, 3)) == ["CRYST"] * 3:
                    raise Refusal("its frames have no MODEL records, as those of CP2K and i-PI; "
                                  "have CP2K write DCD, or i-PI XYZ")
        if formats == "GRO":
            with mda.lib.util.anyopen(self.path) as file:
                count = int(next(itertools.islice(file, 1, None)))
                if any(line.strip() for line in itertools.islice(file, count + 1, None)):
                    raise Refusal("MDAnalysis reads only the first frame of a .gro file; convert "
                                  "it with 'gmx trjconv -o NAME.xtc'")

    def all_frames(self) -> Iterator[Frame]:
        if self.kind in ("XTC", "TRR"):
            yield from xdr_frames(self.path, self.kind)
        else:
            yield from reader_frames(self.path, self.kind, self.atoms, *self.steps)
        if not self.whole:
            raise EOFError

    def frames(self) -> Iterator[Frame]:
        return (f for f in self.all_frames() if (f.x if self.placed else f.v) is not None)

    def early(self) -> List[Frame]:
        """The first frames that hold anything, with only whether they have each array."""
        found: List[Frame] = []
        try:
            for f in itertools.islice(self.all_frames(), 1000):
                if f.x is not None or f.v is not None:
                    found.append(f._replace(x=f.x is not None, v=f.v is not None))
                if sum(frame.x for frame in found) == FRAMES_LOOKED_AT:
                    break
        except (EOFError, OSError):
            if not found:
                raise
        return found

    def interval(self) -> Optional[float]:
        """Single precision blurs the time between two late frames. So it is taken over as many as
        give it five digits, and then rounded to the fewest digits that fit."""
        first, known, slack = math.nan, math.nan, 0.0
        try:
            for index, frame in enumerate(self.frames()):
                first = first if index else frame.time
                blur = 2 * blur_of(frame.time)
                uneven = abs(frame.time - first - index * known) > index * slack + blur
                if uneven or not math.isfinite(frame.time):
                    break
                if index:
                    known, slack = (frame.time - first) / index, blur / index
                if slack < 1e-5 * known:
                    break
        except (EOFError, OSError):
            pass  # reported in its turn
        fits = (float(f"{known:.{digits}g}") for digits in range(1, 13))
        return next((x for x in fits if abs(x - known) <= slack), known) if known > 0 else None

    def send(self, stream: Stream, index: int) -> None:
        stream.record("file", {"index": index, "interval": self.interval(), **self.facts})
        sent = 0
        try:
            for frame in self.frames():
                if frame.box is None or not frame.box.any():
                    raise Refusal("it has no periodic box; write the unit cell with each frame")
                head = [frame.step, frame.time, blur_of(frame.time), *frame.box.ravel().tolist()]
                stream.record("frame", {"head": head, "x": frame.x,
                                        "v": frame.v if self.moving else None})
                sent += 1
        except BrokenPipeError:
            raise
        except (EOFError, OSError, ValueError, IndexError):
            stream.record("cut", {"frames": sent})


def blur_of(time: float) -> float:
    """Half a unit in the last place of single precision, or a little more."""
    return abs(float(time)) * 2.0**-24


def own_atoms(trajectory: Trajectory) -> Optional[Fields]:
    try:
        parser = get_parser_for(trajectory.path, format=trajectory.kind)
    except ValueError:
        return None
    return None if parser.format == "MINIMAL" else describe_atoms(trajectory.path, trajectory.kind)


def main() -> int:
    out = os.fdopen(os.dup(1), "wb", buffering=1 << 18)
    os.dup2(2, 1)  # libraries print
    stream = Stream(out)
    out.flush()
    mode, path = sys.argv[1:3]
    try:
        if mode == "topology":
            stream.record("atoms", describe_atoms(path))
        files = []
        for path in sys.argv[2:] if mode != "topology" else []:
            files.append(Trajectory(path, int(mode)))
        order = list(range(len(files)))
        if len({file.start for file in files}) == len(files):
            order.sort(key=lambda index: files[index].start)
        for index in order:
            path = files[index].path
            atoms = own_atoms(files[index]) if mode == "0" and index == order[0] else None
            if atoms:
                stream.record("atoms", atoms)
            files[index].send(stream, index)
    except Exception as error:
        cause = " ".join(str(error).split())[:300] or "it is cut short"
        if not isinstance(error, Refusal):
            cause = f"MDAnalysis {mda.__version__} cannot read it: {cause}"
        print(f"\nread_md: {path}: {cause}", file=sys.stderr, flush=True)
        os._exit(1)  # a reader that failed complains again when it is freed
    stream.chunk(b"DONE", stream.string("complete"))
    out.close()
    return 0


if __name__ == "__main__":
    sys.exit(main())
