using Fdtd.Core.Controls;
using Fdtd.Core.Motion;

namespace Fdtd.Core.Empirical.Parts;

/// <summary>A scene's motor, with knobs that can take over its speed and its ramp times.</summary>
internal sealed class SteeredMotor(RotorMotion motion, Knob rpm, Knob spinUp, Knob spinDown)
{
    private (double Rpm, double Up, double Down) applied = (double.NaN, double.NaN, double.NaN);

    public RotorMotion Motion { get; } = motion;

    /// <summary>Hands the knobs' targets to the motor, whose inertia is all the smoothing they need.</summary>
    public void Tune()
    {
        (double Rpm, double Up, double Down) wanted = (rpm.Target, spinUp.Target, spinDown.Target);
        if (!(wanted.Rpm.Equals(applied.Rpm) && wanted.Up.Equals(applied.Up) && wanted.Down.Equals(applied.Down)))
        {
            applied = wanted;
            Motion.Override(wanted.Rpm, wanted.Up, wanted.Down);
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value(ref applied);
        Motion.Persist(archive);
    }
}
