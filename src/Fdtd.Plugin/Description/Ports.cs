using Fdtd.Core.Controls;
using Fdtd.Core.Empirical;
using Fdtd.Scenes.Playback;

namespace Fdtd.Plugin.Description;

/// <summary>The ports by index. Hosts save them, so a release only adds to the end.</summary>
internal enum Port
{
    InLeft,
    InRight,
    OutLeft,
    OutRight,
    Events,
    Notify,
    Model,
    Speed,
    SlowSpeed,
    FastSpeed,
    Drive,
    Balance,
    StereoWidth,
    Mix,
    Gain,
    MatchLoudness,
    Pedal,
    Wheel,
    Latency,
    Position,
    Status,
}

/// <summary>What the status port says of the chosen model.</summary>
internal enum Status
{
    Playing,
    NoFile,
    BadFile,
    Fault,
}

/// <summary>A port that holds one number. With labels, it is a choice of the whole numbers from 0.</summary>
internal sealed record ControlPort(Port Port, string Name, float Minimum, float Maximum, float Default)
{
    public IReadOnlyList<string> Labels { get; init; } = [];

    /// <summary>A name from LV2's units.</summary>
    public string? Unit { get; init; }

    /// <summary>What a host has written, made one of the port's values.</summary>
    public float Fit(float value) => float.IsNaN(value) ? Default
        : Math.Clamp(Labels.Count > 0 ? MathF.Round(value) : value, Minimum, Maximum);
}

/// <summary>The one list of control ports, for the plug-in and for its description.</summary>
internal static class Ports
{
    public const int Count = (int)Port.Status + 1;

    /// <summary>Room for a cabinet with a band of 200 Hz at 192 kHz.</summary>
    public const int MaxLatencyFrames = 1 << 14;

    /// <summary>More than this is a square wave, and would leave little of a slider for the useful part.</summary>
    private const float MaxDrive = 20;

    private static readonly string[] Positions = ["Stop", "Slow", "Fast"];

    /// <summary>In the order of <see cref="Port"/>.</summary>
    public static IReadOnlyList<ControlPort> Inputs { get; } =
    [
        Choice(Port.Model, "Model", [.. Bundle.Choices.Select(choice => choice.Label)]),
        Choice(Port.Speed, "Speed", Positions) with { Default = 1 },
        Knob(Port.SlowSpeed, "Slow speed", CabinetKnobs.SlowSpeed) with { Unit = "pc" },
        Knob(Port.FastSpeed, "Fast speed", CabinetKnobs.FastSpeed) with { Unit = "pc" },
        Knob(Port.Drive, "Drive", CabinetKnobs.Drive) with { Maximum = MaxDrive },
        Knob(Port.Balance, "Drum to horn", CabinetKnobs.Balance) with { Unit = "db" },
        Knob(Port.StereoWidth, "Stereo width", StereoMixer.Width),
        Knob(Port.Mix, "Dry to wet", StereoMixer.Mix),
        Knob(Port.Gain, "Gain", StereoMixer.Gain) with { Unit = "db" },
        Choice(Port.MatchLoudness, "Match loudness", ["Off", "On"]) with { Default = 1 },
        Choice(Port.Pedal, "Sustain pedal", ["Fast while down", "Each press swaps"]),
        Choice(Port.Wheel, "Mod wheel", ["Slow, fast", "Slow, stop, fast"]),
    ];

    public static IReadOnlyList<ControlPort> Outputs { get; } =
    [
        new(Port.Latency, "Latency", 0, MaxLatencyFrames, 0) { Unit = "frame" },
        Choice(Port.Position, "Switch position", Positions),
        Choice(Port.Status, "Status", ["Playing", "Dry: no file chosen", "Dry: file missing or damaged", "Dry: fault"]),
    ];

    private static ControlPort Choice(Port port, string name, string[] labels) =>
        new(port, name, 0, labels.Length - 1, 0) { Labels = labels };

    private static ControlPort Knob(Port port, string name, Control control) =>
        new(port, name, (float)control.Minimum, (float)control.Maximum, (float)(control.Default as double? ?? 0));
}
