using System.Collections.Immutable;
using Fdtd.Core.Description;

namespace Fdtd.Core.Empirical;

/// <summary>
/// Each model's set-up as its author describes it, for use without a scene file. The built-in scenes of the same
/// names give the same samples, which a test holds them to.
/// </summary>
internal static class AuthorSetups
{
    private static readonly Point Center = new(1, 1);

    /// <summary>
    /// Penniman gives no speeds or sizes, so these are a Leslie 147's. The mics stand on two corners.
    /// </summary>
    public static Scene Penniman { get; } = Setup(
        PennimanModel.Name,
        [
            Rotor(Band.High, 0.2, Linear(48, 400, 0.8, 1.2)),
            Rotor(Band.Low, 0.2, Linear(40, 342, 5, 4)) with { Clockwise = true },
        ],
        new Point(0.8, 0.8),
        new Point(1.2, 0.8),
        new() { ["drive"] = 1.0, ["radius_shrink"] = 0.2 });

    /// <summary>The listening points are 0.2 m in front of the cabinet, a quarter of its width to each side.</summary>
    public static Scene Friesen { get; } = Setup(
        FriesenModel.Name,
        [
            Rotor(Band.High, 0.2, OnePole(40, 415.2, 1)) with { Clockwise = true },
            Rotor(Band.Low, 0.2, OnePole(40, 354, 1)),
        ],
        new Point(0.8175, 0.535),
        new Point(1.1825, 0.535),
        []);

    /// <summary>The mics are at a right angle, two radii from the axis. Wyld had not measured his drum.</summary>
    public static Scene Wyld { get; } = Setup(
        WyldModel.Name,
        [
            Rotor(Band.High, 0.204, Linear(36, 380, 1, 1)) with { Clockwise = true },
            Rotor(Band.Low, 0.204, Linear(34, 340, 4, 6)) with { Clockwise = true },
        ],
        new Point(1, 0.592),
        new Point(1.408, 1),
        []);

    /// <summary>The preset gives all but the speeds, which Pecquais leaves open.</summary>
    public static Scene Pecquais { get; } = Setup(
        PecquaisModel.Name,
        [Rotor(Band.Full, 0.2, OnePole(48, 400, 2))],
        new Point(0.5, 0.2),
        new Point(1.5, 0.2),
        new() { ["preset"] = "japan-whirl" });

    /// <summary>A scene with more controls set for its own model.</summary>
    public static Scene With(Scene scene, IReadOnlyDictionary<string, object>? controls) => scene with
    {
        ModelControls = scene.ModelControls.SetItem(
            scene.Model,
            scene.ModelControls.GetValueOrDefault(scene.Model, []).SetItems(
                controls ?? ImmutableDictionary<string, object>.Empty)),
    };

    private static Motor Linear(double slowRpm, double fastRpm, double upSeconds, double downSeconds) => new()
    {
        SlowRpm = slowRpm,
        FastRpm = fastRpm,
        SpinUpSeconds = upSeconds,
        SpinDownSeconds = downSeconds,
        Ramp = Ramp.Linear,
    };

    private static Motor OnePole(double slowRpm, double fastRpm, double seconds) =>
        Linear(slowRpm, fastRpm, seconds, seconds) with { Ramp = Ramp.Exponential };

    private static Rotor Rotor(Band band, double radiusMetres, Motor motor) =>
        new() { Center = Center, RadiusMetres = radiusMetres, Band = band, Motor = motor };

    private static Scene Setup(
        string model, ImmutableArray<Rotor> rotors, Point left, Point right, Dictionary<string, object> controls) =>
        With(
            new Scene
            {
                Model = model,
                Air = new Air { SpeedMetresPerSecond = 343 },
                Rotors = rotors,
                Mics = [new Mic { Name = "left", Position = left }, new Mic { Name = "right", Position = right }],
            },
            controls);
}
