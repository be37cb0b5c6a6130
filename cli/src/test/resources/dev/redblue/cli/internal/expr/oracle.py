"""Holds `run expr` against NumPy and SciPy, which run the same text.

`oracle.py make FOLDER SEED COUNT` writes the inputs, and the programs N.txt, of which COUNT are random.
`oracle.py compare FOLDER` prints each result N-NAME.npy that is not NumPy's.
"""
import pathlib
import random
import re
import sys

import numpy as np
import scipy.linalg

FUNCTIONS = {name: getattr(np, name) for name in
             "exp log sqrt abs tanh sin cos maximum minimum real imag conj sum mean max min eye".split()}
FUNCTIONS |= {name: getattr(np.fft, name) for name in "fft ifft rfft irfft fft2 ifft2 rfft2 irfft2".split()}
FUNCTIONS |= {"cholesky": np.linalg.cholesky, "solve_triangular": scipy.linalg.solve_triangular}


def jacobi(grid, steps):
    grid = grid.copy()
    for _ in range(steps):
        grid[1:-1, 1:-1] = (grid[:-2, 1:-1] + grid[2:, 1:-1] + grid[1:-1, :-2] + grid[1:-1, 2:]) / 4
    return grid


def inputs():
    """A letter for the shape, and one for the type: M, v, c(olumn) or s(calar), and f, d, F or D."""
    rng = np.random.default_rng(1)
    arrays = {}
    for letter, shape in {"M": (6, 11), "v": (11,), "c": (6, 1), "s": ()}.items():
        for code in "fdFD":
            values = rng.uniform(-2, 2, shape) + (1j * rng.uniform(-2, 2, shape) if code.isupper() else 0)
            arrays[letter + code] = np.asarray(values, code)
    special = [0.0, -0.0, 1, -1, np.inf, -np.inf, np.nan, 1e-30, -3e30, 0.5, 200]
    return arrays | {"xf": np.array(special, "f"), "xd": np.array(special), "ints": np.arange(11)}


NOTATION = r"""
-vd**2
2**-vf
2**3**2 * vf
-2**2 + sd
(-2)**2 - 2**-1 + 7 / 2 * sf
vd - vf - 1 / 2 / 4 * -+-vd
Md @ vd * 2 + 1_000.5e-3 + .5 + 5. + 0x1F + 1E2
vf * 2j + 1.5J
vf * (-8)**(1 / 3)
vf * (1 + 2j)**2 / (3 - 1j)
vf * sqrt(2)
vf * abs(-2)
vf * real(2 + 1j) + imag(3j)
vf * conj(2.0)
vf * maximum(1, 2.5)
vf * sum(2.0)
vf * sd
Mf.T.T.T * 0.1
vf.T + sf.T
ints / 2
1.5 + 2
2 - 1j
vF
sum(Mf, 0) + mean(Mf, axis=-2) + max(a=Mf, axis=None)
sum(Md, keepdims=True)
mean(MF, keepdims=True)
min(vf, keepdims=True)
max(sd, keepdims=True)
mean(Md, axis=(0, 1))
max(MD, axis=(-1,), keepdims=True,)
min(MF, 0, keepdims=False)
""", r"""
vf @ vf
vd @ Mf.T
Mf @ Mf.T
Mf.T @ cd
cf @ cf.T
Mf @ eye(5 + 6)
cholesky(Mf @ Mf.T)
cholesky(Md.T @ Md + eye(11))
solve_triangular(Md.T @ Md + 9 * eye(11), vf)
solve_triangular(Mf @ Mf.T, Mf, lower=True)
solve_triangular(b=cd, a=Mf @ Mf.T, lower=False)
jacobi(Mf, 3)
jacobi(Md, steps=4)
""", r"""
fft(vf)
ifft(MD, 8, 0)
fft(MF, n=37, axis=-1)
rfft(Mf, axis=0)
rfft(vd, 2 * 8)
irfft(MF, axis=0)
irfft(MD)
irfft(vd, n=7)
irfft(rfft(Md, None), 11)
fft2(Mf)
ifft2(MD, s=(4, 13))
rfft2(Md, (7, 8))
rfft2(Mf, s=(-1, 5))
irfft2(MF)
irfft2(MD, s=(5, 9))
"""

SPECIAL = "\n".join(
    form.replace("X", x) for x in ("xf", "xd") for form in
    "exp(X) log(X) sqrt(X) abs(X) tanh(X) sin(X) cos(X) 1/X X**2 X**0.5 X**-1 X**0 1**X X**X X-X 0*X".split()
    + ["maximum(X, 0)", "minimum(-1, X)", "max(X)", "min(X)", "sum(X)", "max(tanh(minimum(X, vf)))"])

UNARY = "exp log sqrt abs tanh sin cos real imag conj".split()
EVERY_FUNCTION = "\n".join(
    [f"{name}(v{code})" for name in UNARY for code in "fD"]
    + [f"{name}(cF, vd)" for name in ("maximum", "minimum")] + ["vF**vf", "abs(Md)**cd", "vD**-3"])


def expression(rng, depth):
    if depth == 0:
        return rng.choice(["2", "0.75", "1.5j"] + [shape + code for shape in "MMvcs" for code in "ffddFD"])
    x, y = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    axis = rng.choice(["0", "1", "-1", "-2"])
    return rng.choice([
        f"{x} {rng.choice('+-*/')} {y}", f"({x}) {rng.choice('+-*/')} ({y})", f"-({x})**2", f"({x}).T",
        f"{rng.choice(UNARY)}({x})", f"maximum({x}, {y})", f"(real({x}) @ abs({y}).T)",
        f"{rng.choice(['sum', 'mean', 'max', 'min'])}({x}, {rng.choice([axis, 'None'])}, keepdims={rng.random() < 0.5})",
        f"{rng.choice(['fft', 'ifft', 'rfft', 'irfft'])}({x}, {rng.choice([None, 6, 11])}, {axis})",
        f"{rng.choice(['fft2', 'ifft2', 'rfft2', 'irfft2'])}({x})"])


def evaluate(text, arrays):
    names = FUNCTIONS | {"jacobi": jacobi} | arrays
    with np.errstate(all="ignore"):
        exec(text, names)
    return names


def is_close(found, expected, tolerance):
    scale = np.abs(expected[np.isfinite(expected)]).max(initial=0)
    # Beside special values, the largest element says nothing of the others' errors.
    floor = tolerance * scale if np.isfinite(expected).all() and scale < 1e20 else 0
    return np.allclose(found, expected, rtol=tolerance, atol=floor, equal_nan=True)


def is_fit(text, arrays, rng):
    """Whether NumPy takes a random expression, within the language, and its value is well conditioned."""
    try:
        value = np.asarray(evaluate("r = " + text, arrays)["r"])
        for _ in range(4):
            moved = {name: x * (1 + rng.uniform(-1e-6, 1e-6, x.shape)).astype(x.dtype) for name, x in arrays.items()}
            if not is_close(np.asarray(evaluate("r = " + text, moved)["r"]), value, 5e-5):
                return False
    except (ArithmeticError, AttributeError, IndexError, TypeError, ValueError):
        return False
    return value.dtype.kind in "fc" and value.size > 0 and np.isfinite(value).all()


def make(folder, seed, count):
    arrays = inputs()
    for name, values in arrays.items():
        np.save(folder / f"in-{name}.npy", values)
    programs = [[line for line in text.splitlines() if line] for text in (SPECIAL, EVERY_FUNCTION, *NOTATION)]
    rng, noise = random.Random(seed), np.random.default_rng(seed)
    for _ in range(count):
        programs.append([])
        while len(programs[-1]) < 12:
            text = expression(rng, 3)
            if is_fit(text, arrays, noise):
                programs[-1].append(text)
    for number, lines in enumerate(programs):
        (folder / f"{number}.txt").write_text("".join(f"r{i} = {line}\n" for i, line in enumerate(lines)))


def compare(folder):
    for program in sorted(folder.glob("*.txt")):
        names = evaluate(program.read_text(), inputs())
        for line in program.read_text().splitlines():
            name = line.split(" = ")[0]
            expected = np.asarray(names[name])
            found = np.load(folder / f"{program.stem}-{name}.npy")
            tolerance = 2e-4 if re.search(r"\b[Mvcsx][fF]\b", line) else 1e-11
            if (found.dtype, found.shape) != (expected.dtype, expected.shape):
                print(f"{line}: {found.dtype} {found.shape}, not {expected.dtype} {expected.shape}")
            elif not is_close(found, expected, tolerance):
                print(f"{line}: {found.ravel()[:11]}, not {expected.ravel()[:11]}")


if sys.argv[1] == "make":
    make(pathlib.Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4]))
else:
    compare(pathlib.Path(sys.argv[2]))
