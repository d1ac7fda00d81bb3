using Fdtd.Core;
using Fdtd.Core.Description;

namespace Fdtd.Plots.Comparison;

/// <summary>
/// The mic or mix that is compared, and where a run keeps it. Of a wider mix it is the first two channels.
/// </summary>
internal sealed record ComparedOutput(string Name, int Channels, string FileName, int? Channel = null)
{
    public static ComparedOutput Of(Scene scene, string? name)
    {
        ComparedOutput[] outputs =
        [
            .. scene.Mics.Select((mic, index) => scene.Output.Multichannel
                ? new ComparedOutput(mic.Name, 1, Output.MultichannelStem + ".wav", index)
                : new ComparedOutput(mic.Name, 1, mic.Name + ".wav")),
            .. scene.Mixes.Select(mix =>
                new ComparedOutput(mix.Name, Math.Min(2, mix.Channels.Length), mix.Name + ".wav")),
        ];
        string choices = string.Join(", ", outputs.Select(output => output.Name));
        return outputs.FirstOrDefault(one => one.Name.Equals(name ?? "stereo", StringComparison.OrdinalIgnoreCase))
            ?? (name is null ? outputs[0] : throw new InputException(
                $"The scene has no mic or mix '{name}'. Choose from {choices}."));
    }

    public FileSignal In(string runFolder) => new(Path.Combine(runFolder, FileName), Channel);
}
