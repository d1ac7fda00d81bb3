using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>A measurement and its upper limit.</summary>
/// <param name="Name">What is measured, and against what.</param>
/// <param name="Limit">The largest figure that passes.</param>
/// <param name="Unit">The unit of the figure and the limit; empty for a plain number.</param>
/// <param name="Measure">Runs the experiment, which takes about a second.</param>
internal sealed record Check(string Name, double Limit, string Unit, Func<Backend, double> Measure)
{
    /// <summary>NaN never passes.</summary>
    public bool Accepts(double figure) => figure <= Limit;
}

/// <summary>
/// The checks of <c>fdtd verify</c>. A limit lies 2 to 4 dB above the measured error where the grid sets that error,
/// and about 10 dB above it where float32 rounding does, since that differs between devices.
/// </summary>
internal static class Checklist
{
    private static readonly Surface Banded = new("banded", [0.28, 0.12, 0.3, 0.65, 0.8, 0.55]);

    public static IReadOnlyList<Check> All { get; } =
    [
        new("Circling source, PML: waveform against the Bessel series", -53, "dB", backend =>
            Circling(backend, Boundary.Pml)),
        new("Circling source, Clayton edges: the same", -48, "dB", backend => Circling(backend, Boundary.Clayton)),
        new("Circling source: energy away from the tone", -90, "dB", backend =>
            CirclingSource.AwayFromToneDb(CirclingSource.Record(backend, CirclingSource.Scene(Boundary.Clayton)))),
        new("Circling source: order of convergence, its miss of 2", 0.03, "", backend =>
            Math.Abs(2 - CirclingSource.Order(
                Circling(backend, Boundary.Pml, pointsPerWavelength: 10),
                Circling(backend, Boundary.Pml, pointsPerWavelength: 20)))),
        new("Clayton edges: reflection against an oversized domain", -46, "dB", backend =>
            EdgeReflection.ErrorsDb(backend, Boundary.Clayton).Worst()),
        new("PML: the same", -95, "dB", backend => EdgeReflection.ErrorsDb(backend, Boundary.Pml).Worst()),
        new("Rigid box: six lowest modes", 0.35, "%", ClosedBox.WorstModeErrorPercent),
        new("Rigid box: drift of energy in the reference solver", 1e-12, "", _ => ClosedBox.EnergyDrift()),
        new("Sealed box with thin walls: leak", -200, "dB", ClosedBox.LeakDb),
        new("Upright wall: reflection against sqrt(1 - absorption)", 0.002, "", backend =>
            ImpedanceTube.WorstReflectionError(backend, 0)),
        new("Wall at 20 and at 45 degrees: the same", 0.015, "", backend => Math.Max(
            ImpedanceTube.WorstReflectionError(backend, Math.PI / 9),
            ImpedanceTube.WorstReflectionError(backend, Math.PI / 4))),
        new("Absorption by octave band against the figures given", 0.012, "", backend =>
            ImpedanceTube.WorstBandError(backend, Banded)),
        new("Rigid cylinder against its series", -30, "dB", Radiation.CylinderErrorDb),
        new("Piston against its far-field pattern", 0.015, "", Radiation.WorstPistonError),
        new("Reciprocity among walls, dipole against figure of eight", -92, "dB", Radiation.ReciprocityErrorDb),
        new("A cabinet against the double-precision reference solver", -102, "dB", ReferenceAgreement.WorstErrorDb),
        new("Baked against direct through a speed change: point source", -65, "dB", BakedRoute.PointSourceResidueDb),
        new("Baked against direct through a speed change: horn, cardioid", -65, "dB", BakedRoute.HornResidueDb),
        new("Baked circling source against the Bessel series", -53, "dB", BakedRoute.CirclingSourceErrorDb),
    ];

    private static double Circling(Backend backend, Boundary boundary, double pointsPerWavelength = 31) =>
        CirclingSource.ErrorDb(CirclingSource.Record(backend, CirclingSource.Scene(boundary, pointsPerWavelength)));
}
