import matplotlib.pyplot as plt

import strutfield as sf

result = sf.run(sf.read_model("docs/examples/houston-b2.toml"))
print(result)

figure, (left, right) = plt.subplots(1, 2, figsize=(11, 3.8), width_ratios=(2, 3), layout="constrained")
result.with_measured("docs/examples/invented-readings.csv").plot("curve", ax=left)
result.plot("cracks", x=("-6 in", "7 ft"), over="docs/examples/invented-cracks.csv", ax=right)
left.set_title("(a) Load and deflection")
right.set_title("(b) Cracks at the peak")
figure.savefig("figure.pdf")
