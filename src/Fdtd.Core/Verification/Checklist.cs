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

    private const Scheme Fitted = Scheme.Fitted;
    private const Scheme Staircase = Scheme.Staircase;

    public static IReadOnlyList<Check> All { get; } =
    [
        .. OfFitted().Select(check => check with { Name = $"Fitted. {check.Name}" }),
        .. OfStaircase().Select(check => check with { Name = $"Staircase. {check.Name}" }),
    ];

    private static Check[] OfFitted() =>
    [
        new("Circling source at 8 points per wavelength, against the Bessel series", -70, "dB", backend =>
            Circling(backend, Boundary.Pml, 8, Fitted)),
        new("Circling source with Clayton edges, at 16 points", -48, "dB", backend =>
            Circling(backend, Boundary.Clayton, 16, Fitted)),
        new("Circling source: energy away from the tone", -90, "dB", backend => CirclingSource.AwayFromToneDb(
            CirclingSource.Record(backend, CirclingSource.Scene(Boundary.Pml, 8).With(Fitted)))),
        new("Straight pass at 30 m/s, against the moving line source", -73, "dB", backend =>
            PassingSource.ErrorDb(PassingSource.Record(backend, Fitted))),
        new("Straight pass: energy away from the shifted tone", -90, "dB", backend =>
            PassingSource.AwayFromToneDb(PassingSource.Record(backend, Fitted))),
        new("Plane wave on a cylinder at 16 points: scattered field against its series", -49, "dB", backend =>
            PlaneWave.CylinderErrorDb(backend, Fitted, 16, SoundField.Scattered)),
        new("PML: reflection against an oversized domain", -95, "dB", backend =>
            EdgeReflection.ErrorsDb(backend, Boundary.Pml, 12, Fitted).Worst()),
        new("Rigid cylinder at 16 points per wavelength, against its series", -58, "dB", backend =>
            Radiation.CylinderErrorDb(backend, Fitted, 16)),
        new("Louvred cabinet on 5 mm cells against finite elements, up to 2 kHz", -43, "dB", backend =>
            ReferenceCabinet.Louvred.ErrorsDb(backend, Fitted, 0.005, seconds: 0.14, maxHz: 2000).Values.Worst()),
        new("Narrow tube at any angle: error in its pitch", 0.03, "%", backend =>
            ClosedBox.WorstTubeErrorPercent(backend, Fitted)),
        new("Rigid box: drift of energy in the reference solver", 1e-12, "", _ => ClosedBox.EnergyDrift(Fitted)),
        new("Sealed box with thin walls: leak", -200, "dB", backend => ClosedBox.LeakDb(backend, Fitted)),
        new("Wall at 0, 20 and 45 degrees: reflection against sqrt(1 - absorption)", 0.005, "", backend =>
            ((double[])[0, Math.PI / 9, Math.PI / 4])
                .Select(angle => ImpedanceTube.WorstReflectionError(backend, Fitted, angle)).Worst()),
        new("Absorption by octave band against the figures given", 0.012, "", backend =>
            ImpedanceTube.WorstBandError(backend, Fitted, Banded with { Absorption = Banded.Absorption[..4] })),
        new("Reciprocity among walls, dipole against figure of eight", -72, "dB", backend =>
            Radiation.ReciprocityErrorDb(backend, Fitted)),
        new("A cabinet against the double-precision reference solver", -100, "dB", backend =>
            ReferenceAgreement.WorstErrorDb(backend, Fitted)),
        new("Baked against direct through a speed change: horn, cardioid", -65, "dB", backend =>
            BakedRoute.ResidueDb(BakedRoute.HornAndCardioid.With(Fitted), backend)),
    ];

    private static Check[] OfStaircase() =>
    [
        new("Circling source, PML: waveform against the Bessel series", -53, "dB", backend =>
            Circling(backend, Boundary.Pml)),
        new("Circling source, Clayton edges: the same", -48, "dB", backend => Circling(backend, Boundary.Clayton)),
        new("Circling source: energy away from the tone", -90, "dB", backend =>
            CirclingSource.AwayFromToneDb(CirclingSource.Record(backend, CirclingSource.Scene(Boundary.Clayton)))),
        new("Circling source: how far the order of convergence is from 2", 0.03, "", backend =>
            Math.Abs(2 - CirclingSource.Order(
                Circling(backend, Boundary.Pml, pointsPerWavelength: 10),
                Circling(backend, Boundary.Pml, pointsPerWavelength: 20)))),
        new("Clayton edges: reflection against an oversized domain", -46, "dB", backend =>
            EdgeReflection.ErrorsDb(backend, Boundary.Clayton).Worst()),
        new("PML: the same", -95, "dB", backend => EdgeReflection.ErrorsDb(backend, Boundary.Pml).Worst()),
        new("Rigid box: six lowest modes", 0.35, "%", ClosedBox.WorstModeErrorPercent),
        new("Rigid box: drift of energy in the reference solver", 1e-12, "", _ => ClosedBox.EnergyDrift(Staircase)),
        new("Sealed box with thin walls: leak", -200, "dB", backend => ClosedBox.LeakDb(backend, Staircase)),
        new("Upright wall: reflection against sqrt(1 - absorption)", 0.002, "", backend =>
            ImpedanceTube.WorstReflectionError(backend, Staircase, 0)),
        new("Wall at 20 and at 45 degrees: the same", 0.015, "", backend => Math.Max(
            ImpedanceTube.WorstReflectionError(backend, Staircase, Math.PI / 9),
            ImpedanceTube.WorstReflectionError(backend, Staircase, Math.PI / 4))),
        new("Absorption by octave band against the figures given", 0.012, "", backend =>
            ImpedanceTube.WorstBandError(backend, Staircase, Banded)),
        new("Rigid cylinder against its series", -30, "dB", backend =>
            Radiation.CylinderErrorDb(backend, Staircase, 31)),
        new("Piston against its far-field pattern", 0.015, "", Radiation.WorstPistonError),
        new("Reciprocity among walls, dipole against figure of eight", -85, "dB", backend =>
            Radiation.ReciprocityErrorDb(backend, Staircase)),
        new("A cabinet against the double-precision reference solver", -102, "dB", backend =>
            ReferenceAgreement.WorstErrorDb(backend, Staircase)),
        new("Baked against direct through a speed change: point source", -65, "dB", backend =>
            BakedRoute.ResidueDb(BakedRoute.PointSource, backend)),
        new("Baked against direct through a speed change: horn, cardioid", -65, "dB", backend =>
            BakedRoute.ResidueDb(BakedRoute.HornAndCardioid, backend)),
        new("Baked circling source against the Bessel series", -53, "dB", BakedRoute.CirclingSourceErrorDb),
    ];

    private static double Circling(
        Backend backend, Boundary boundary, double pointsPerWavelength = 31, Scheme scheme = Staircase) =>
        CirclingSource.ErrorDb(
            CirclingSource.Record(backend, CirclingSource.Scene(boundary, pointsPerWavelength).With(scheme)));
}
