using System.Collections.Immutable;

namespace Fdtd.Core.Description;

/// <summary>Sets rotors to other angles, together with the walls that turn with them.</summary>
internal static class RotorPoses
{
    /// <summary>The scene with each rotor parked at an angle. A rotor whose angle is null is left as it is.</summary>
    public static Scene HeldAt(this Scene scene, Func<Rotor, int, double?> angleRadians)
    {
        double?[] angles = [.. scene.Rotors.Select(angleRadians)];
        return scene with
        {
            Rotors = [.. scene.Rotors.Zip(angles, (rotor, angle) => angle is null
                ? rotor
                : rotor with
                {
                    StartAngleRadians = angle.Value,
                    Motor = new Motor { ConstantRpm = 0 },
                    Free = rotor.Free?.Still(),
                })],
            Walls = [.. scene.Walls.Select(wall => wall.Rotor is { } index && angles[index] is { } angle
                ? wall.At(scene.Rotors[index], angle)
                : wall)],
        };
    }

    /// <summary>A wall as it stands when its rotor is at an angle.</summary>
    public static Wall At(this Wall wall, Rotor rotor, double angleRadians)
    {
        Point Turned(Point point) => point.TurnedAbout(rotor.Center, angleRadians - rotor.StartAngleRadians);
        return wall with { Paths = [.. wall.Paths.Select(path => path.Select(Turned).ToImmutableArray())], Slots = [] };
    }
}
