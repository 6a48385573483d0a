"""Output folders written with h5py to the documented format, with fields known in closed form."""
import h5py
import numpy as np

TIMES = (0, 0.5, 1)


def flow(x, y, t):
    """No field is symmetric, so that a transposed or flipped array shows."""
    vx, vy = 0.1 + 0.1 * x + 0 * y, 0.2 * y - 0.3 + 0 * x
    return {"rho": np.exp(0.3 * x + 0.4 * y + t), "p": 1 + x + 3 * y, "vx": vx, "vy": vy,
            "lorentz": 1 / np.sqrt(1 - vx**2 - vy**2), "tracers/dye": x / 3 + 0 * y}


def write_snapshot(path, time=0, cells=(12, 5), fields=None, dtype=float, faces=None,
                   **attributes):
    faces = faces or (np.linspace(0, 3, cells[0] + 1), np.linspace(1, 2, cells[1] + 1))
    x, y = ((f[1:] + f[:-1]) / 2 for f in faces)
    attributes = {"time": time, "step": round(10 * time), "eos": "ideal", "gamma": 5 / 3,
                  "geometry": "cartesian", "format_version": 1, "setup": "", **attributes}
    with h5py.File(path, "w") as file:
        file.update(x=x, y=y, xf=faces[0], yf=faces[1])
        for name, values in {**flow(x, y[:, np.newaxis], time), **(fields or {})}.items():
            file[name] = np.broadcast_to(values, (y.size, x.size)).astype(dtype)
        file.attrs.update(attributes)
    return path


def volume_flow(x, y, z, t):
    """Nor is any of these symmetric in any pair of axes."""
    vx, vy, vz = 0.1 + 0.1 * x - 0.02 * z, 0.2 * y - 0.3, 0.05 * z + 0.03 * y - 0.01 * x
    return {"rho": np.exp(0.3 * x + 0.4 * y + 1.2 * z + t), "vx": vx, "vy": vy, "vz": vz,
            "p": 30 + x + 3 * y + 7 * z, "lorentz": 1 / np.sqrt(1 - vx**2 - vy**2 - vz**2),
            "tracers/dye": x * y * z}


def write_volume(path, time=0, cells=(6, 4, 9), faces=None, **attributes):
    faces = faces or [np.linspace(*ends, count + 1)
                      for ends, count in zip([(0, 3), (1, 2), (-1, 3.5)], cells)]
    x, y, z = ((f[1:] + f[:-1]) / 2 for f in faces)
    write_snapshot(path, time, faces=faces[:2], format_version=3, **attributes)
    with h5py.File(path, "r+") as file:
        file.update(z=z, zf=faces[2])
        if any(np.ptp(np.diff(f)) > 1e-9 for f in faces):
            file.update({f"{axis}_weights": np.diff(f) for axis, f in zip("xyz", faces)})
        for name, values in volume_flow(x, y[:, None], z[:, None, None], time).items():
            file.pop(name, None)
            file[name] = np.broadcast_to(values, (z.size, y.size, x.size))
    return path


def write_run(folder, write=write_snapshot, **options):
    folder.mkdir(parents=True)
    for number, time in enumerate(TIMES):
        write(folder / f"snapshot_{number:04d}.h5", time, **options)
    (folder / "history.csv").write_text(
        "step,time,dt,D,E,min_rho,min_p,max_lorentz\n"
        "0,0,0,2,3,1,1,1\n5,0.5,0.1,2,3,0.1,1e-3,2\n10,1,0.1,2,3,0.01,1e-6,4\n")
    return folder
