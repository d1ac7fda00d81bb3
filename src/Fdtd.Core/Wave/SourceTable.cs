using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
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
    private readonly int firstPatch;
    private readonly double firstAngleRadians;

    public SourceTable(Scene scene, Rotor rotor, Component component, Grid grid, int firstPatch)
    {
        this.firstPatch = firstPatch;
        Compartment compartment = scene.Compartments[rotor.Compartment];
        injection = compartment.Injection;
        firstAngleRadians = rotor.StartAngleRadians;
        double wavenumber = Math.Tau * compartment.MaxFrequencyHz / scene.Air.SpeedMetresPerSecond;
        double pitch = injection == Injection.Nearest
            ? grid.SpacingMetres / 16
            : Math.Min(grid.SpacingMetres / 2, RadiansPerPatch / wavenumber);
        bool looksAlikeAllRound = component is { OutermostRadiusMetres: 0, CornerHz: null };
        Angles = looksAlikeAllRound || rotor.Motor.ConstantRpm == 0
            ? 1
            : (int)Math.Max(MinAngles, Math.Ceiling(Math.Tau * component.OutermostRadiusMetres / pitch));
        this.component = InjectionsPerStep == 1 ? component : Sharpened(component, Math.Tau / Angles);
    }

    public int Angles { get; }

    public int InjectionsPerStep => Angles == 1 || injection == Injection.Nearest ? 1 : 4;

    public Patch PatchAt(int angle, InterpolationWeights interpolation) =>
        interpolation.Source(component, firstAngleRadians + (Math.Tau * angle / Angles), injection);

    /// <summary>Writes <see cref="InjectionsPerStep"/> injections.</summary>
    public void WriteInjections(double angleRadians, float amplitude, Span<SourceInjection> injections)
    {
        double turns = (angleRadians - firstAngleRadians) * (1 / Math.Tau);
        double position = (turns - Math.Floor(turns)) * Angles;
        if (InjectionsPerStep == 1)
        {
            injections[0] = new SourceInjection(Wrapped((int)(position + 0.5)), amplitude);
            return;
        }

        int below = (int)position;
        double t = position - below;
        double u = 1 - t;
        double sixth = amplitude * (1.0 / 6);
        injections[0] = new SourceInjection(Wrapped(below - 1), (float)(sixth * u * u * u));
        injections[1] = new SourceInjection(Wrapped(below), (float)(sixth * (4 - (3 * t * t * (1 + u)))));
        injections[2] = new SourceInjection(Wrapped(below + 1), (float)(sixth * (4 - (3 * u * u * (1 + t)))));
        injections[3] = new SourceInjection(Wrapped(below + 2), (float)(sixth * t * t * t));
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

    private int Wrapped(int angle) =>
        firstPatch + (angle < 0 ? angle + Angles : angle >= Angles ? angle - Angles : angle);
}
