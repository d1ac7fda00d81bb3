using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Geometry.Fitted;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>A turning component as patches at evenly spaced angles, which are blended for any angle between.</summary>
/// <remarks>
/// Any blend leaves a tone at the rate at which the source passes the patches. At Mach number M it is about M² of the
/// signal for a linear blend (−64 dB at tremolo), whatever the spacing, and M⁴ for the cubic B-spline used here. The
/// spline blurs by 1 + δ²/6, so each patch is sharpened by 1 − δ²/6 beforehand.
/// </remarks>
internal sealed class SourceTable : ISourceTable
{
    /// <summary>
    /// The largest phase step between neighbouring patches at the top of the band. It gives an error of −84 dB.
    /// </summary>
    private const double RadiansPerPatch = 0.2;

    /// <summary>Enough for a dipole that turns on the spot.</summary>
    private const int MinAngles = 64;

    private readonly Component component;
    private readonly Injection injection;
    private readonly AngleTable table;
    private readonly TurningWalls? walls;

    /// <param name="walls">Those that turn with the rotor, if any.</param>
    public SourceTable(Scene scene, Rotor rotor, Component component, Grid grid, int firstPatch, TurningWalls? walls)
    {
        this.walls = walls;
        injection = scene.Compartments[rotor.Compartment].Injection;
        double pitch = PitchMetres(scene, rotor.Compartment, grid);
        bool looksAlikeAllRound = component is { OutermostRadiusMetres: 0, CornerHz: null } && walls is null;
        Patches = looksAlikeAllRound || rotor.Motor.ConstantRpm == 0
            ? 1
            : (int)Math.Max(MinAngles, Math.Ceiling(Math.Tau * component.OutermostRadiusMetres / pitch));
        table = new AngleTable(firstPatch, Patches, rotor.StartAngleRadians);
        this.component = InjectionsPerStep == 1 ? component : Sharpened(component, Math.Tau / Patches);
    }

    public int Patches { get; }

    public int InjectionsPerStep => Patches == 1 || injection == Injection.Nearest ? 1 : AngleTable.BlendedEntries;

    /// <summary>The greatest distance between neighbouring patches.</summary>
    public static double PitchMetres(Scene scene, int compartment, Grid grid)
    {
        Compartment spec = scene.Compartments[compartment];
        double wavenumber = Math.Tau * spec.MaxFrequencyHz / scene.Air.SpeedMetresPerSecond;
        return spec.Injection == Injection.Nearest
            ? grid.SpacingMetres / 16
            : Math.Min(grid.SpacingMetres / 2, RadiansPerPatch / wavenumber);
    }

    public Patch PatchAt(int index, InterpolationWeights interpolation)
    {
        double turned = Math.Tau * index / Patches;
        TurningView? beside = walls is null
            ? null
            : (point, node) => walls.NodeFrom(point, node, Point.Polar(1, -turned));
        return interpolation.Source(component, table.FirstAngleRadians + turned, injection, beside);
    }

    public void WriteInjections(double angleRadians, double seconds, float amplitude, Span<SourceInjection> injections)
    {
        if (InjectionsPerStep == 1)
        {
            injections[0] = table.Nearest(angleRadians, amplitude);
        }
        else
        {
            table.Blend(angleRadians, amplitude, injections);
        }
    }

    private static Component Sharpened(Component component, double pitchRadians)
    {
        List<RadiatingPoint> points = [];
        for (int side = -1; side <= 1; side++)
        {
            var turn = Point.Polar(1, side * pitchRadians);
            double share = side == 0 ? 8.0 / 6 : -1.0 / 6;
            foreach (RadiatingPoint point in component.Points)
            {
                points.Add(new(point.Offset.Turned(turn), share * point.Weight, share * point.Gradient.Turned(turn)));
            }
        }

        return component with { Points = [.. points] };
    }
}
