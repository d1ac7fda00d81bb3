using Fdtd.Core.Description;
using static System.FormattableString;

namespace Fdtd.Scenes.Measuring;

/// <summary>Says in words what 0 dB is.</summary>
internal static class LevelReference
{
    /// <summary>For a transfer function of 1.</summary>
    public static string Of(Scene scene) => Marked(scene, "dB re " + Named(
        scene,
        scene.Input.Spectrum == InputSpectrum.Flat ? "an omni source at 1 m in the open" : "the line source's strength",
        "the incident plane wave"));

    /// <summary>For the levels of a response.</summary>
    public static string Of(Scene scene, ResponseOptions options) => options switch
    {
        { SourceLevelDb: { } level } => Marked(scene, Invariant(
            $"dB re 20 µPa, for {level} dB in each octave {Named(scene, "at 1 m in the open", "in the plane wave")}")),
        { FreeField: true } => Marked(scene, "dB re the free field at the same mic"),
        _ => Of(scene),
    };

    public static bool IsPlaneWave(Rotor source) => source.Free?.PlaneWaveRadians is not null;

    private static string Named(Scene scene, string ofPoint, string ofWave) =>
        !scene.Rotors.Any(IsPlaneWave) ? ofPoint : scene.Rotors.All(IsPlaneWave) ? ofWave : $"{ofPoint}, or {ofWave}";

    private static string Marked(Scene scene, string reference) =>
        reference + (scene.Output.Field == SoundField.Scattered ? " (scattered sound alone)" : "");
}
