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
internal sealed class SourceTable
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
        Compartment compartment = scene.Compartments[rotor.Compartment];
        injection = compartment.Injection;
        double wavenumber = Math.Tau * compartment.MaxFrequencyHz / scene.Air.SpeedMetresPerSecond;
        double pitch = injection == Injection.Nearest
            ? grid.SpacingMetres / 16
            : Math.Min(grid.SpacingMetres / 2, RadiansPerPatch / wavenumber);
        bool looksAlikeAllRound = component is { OutermostRadiusMetres: 0, CornerHz: null } && walls is null;
        Angles = looksAlikeAllRound || rotor.Motor.ConstantRpm == 0
            ? 1
            : (int)Math.Max(MinAngles, Math.Ceiling(Math.Tau * component.OutermostRadiusMetres / pitch));
        table = new AngleTable(firstPatch, Angles, rotor.StartAngleRadians);
        this.component = InjectionsPerStep == 1 ? component : Sharpened(component, Math.Tau / Angles);
    }

    public int Angles { get; }

    public int InjectionsPerStep => Angles == 1 || injection == Injection.Nearest ? 1 : AngleTable.BlendedEntries;

    public Patch PatchAt(int angle, InterpolationWeights interpolation)
    {
        double turned = Math.Tau * angle / Angles;
        TurningView? beside = walls is null
            ? null
            : (point, node) => walls.NodeFrom(point, node, Point.Polar(1, -turned));
        return interpolation.Source(component, table.FirstAngleRadians + turned, injection, beside);
    }

    /// <summary>Writes <see cref="InjectionsPerStep"/> injections.</summary>
    public void WriteInjections(double angleRadians, float amplitude, Span<SourceInjection> injections)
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
