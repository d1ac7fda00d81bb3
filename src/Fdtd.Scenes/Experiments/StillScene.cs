using Fdtd.Core.Description;

namespace Fdtd.Scenes.Experiments;

/// <summary>Makes a scene linear and unchanging in time, so that it has an impulse response.</summary>
internal static class StillScene
{
    /// <summary>The rotors stand at their start angles plus an angle, and the amplifier is clean.</summary>
    public static Scene Of(Scene scene, double turnRadians = 0) =>
        scene.HeldAt((rotor, index) => rotor.StartAngleRadians + (Turns(scene, index) ? turnRadians : 0)) with
        {
            SpeedChanges = [],
            Mixes = [],
            Chain = scene.Chain with { Drive = 0 },
        };

    /// <summary>Whether holding the scene still changes what it sounds like.</summary>
    public static bool Moves(Scene scene) =>
        scene.Rotors.Index().Any(rotor => Turns(scene, rotor.Index) || rotor.Item.Free?.Path is not null);

    /// <summary>One compartment, with all that stands in it.</summary>
    public static Scene Only(this Scene scene, int compartment) => scene with
    {
        Compartments = [scene.Compartments[compartment]],
        Walls = [.. scene.Walls.Where(w => w.Compartment == compartment).Select(w => w with
        {
            Compartment = 0,
            Rotor = w.Rotor is { } index ? scene.Rotors.Take(index).Count(r => r.Compartment == compartment) : null,
        })],
        Rotors = [.. scene.Rotors.Where(r => r.Compartment == compartment).Select(r => r with { Compartment = 0 })],
        Mics = [.. scene.Mics.Where(m => m.Compartment == compartment).Select(m => m with { Compartment = 0 })],
    };

    private static bool Turns(Scene scene, int index)
    {
        Rotor rotor = scene.Rotors[index];
        bool isParked = rotor.Motor.ConstantRpm is { } rpm
            ? rpm == 0
            : scene.SpeedChanges is [{ AtSeconds: 0, To: RotorSpeed.Stop, Rpm: null, Rotor: null }];
        return !isParked && (scene.Walls.Any(wall => wall.Rotor == index) || rotor.Sources.Any(
            source => source.Pattern != SourcePattern.Omni || (source.RadiusMetres ?? rotor.RadiusMetres) > 0));
    }
}
