using Fdtd.Core.Description;

namespace Fdtd.Core.Empirical.Whirl;

/// <summary>One loudspeaker of Pecquais' model.</summary>
/// <param name="RotorIndex">The scene's rotor whose speed changes it obeys.</param>
/// <param name="Rotor">Its motor, compartment and band, with the radius of its own arm.</param>
/// <param name="OffsetRadians">Where it sits on the rotor.</param>
/// <param name="Rate">Its speed relative to the motor's.</param>
internal sealed record Speaker(int RotorIndex, Rotor Rotor, double OffsetRadians, double DiameterMetres, double Rate)
{
    public bool IsStill => Rotor.Motor.ConstantRpm == 0;
}
