using System.CommandLine;
using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Plots.Charts;
using Fdtd.Scenes.Audio;

namespace Fdtd.Cli.Commands.Plots;

/// <summary>--mic and --channel, which choose the audio that is drawn.</summary>
internal sealed class TrackOptions
{
    private readonly Option<string[]> mics = new("--mic")
    {
        HelpName = "NAME",
        Description = "Of a run, draw only this mic or mix. Repeatable. Default: all the mics.",
    };

    private readonly Option<string?> channels = new("--channel")
    {
        HelpName = "N,N-M,...",
        Description = "Of each file, draw only these channels, counted from 1. Default: all.",
    };

    public TrackOptions(Command command) => Array.ForEach<Option>([mics, channels], command.Add);

    public Track[] Read(ParseResult parsed, string[] paths)
    {
        string[] wantedMics = parsed.GetValue(mics) ?? [];
        if (wantedMics is not [] && !paths.Any(Directory.Exists))
        {
            throw new InputException("--mic chooses among a run's mics. Name the run's folder, or use --channel.");
        }

        RunAudio[] sources = [.. paths.SelectMany(path => RunFiles.Audio(path, wantedMics))];
        int[]? wanted = parsed.GetValue(channels)?.Split(',').SelectMany(Range).Distinct().ToArray();

        // Two runs have mics of the same names, so their folders tell them apart.
        bool namesDiffer = sources.DistinctBy(source => source.Name).Count() == sources.Length;
        IEnumerable<Track> TracksOf(RunAudio source)
        {
            string folder = Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(source.File)))!;
            string label = namesDiffer ? source.Name : $"{folder}/{source.Name}";
            Track[] all = Track.FromFile(source.File, label, Messages.Warn);
            IEnumerable<int> chosen = wanted ?? Enumerable.Range(0, all.Length);
            return chosen.Max() >= all.Length ? throw FileSource.NoSuchChannel(source.File, chosen.Max(), all.Length)
                : source.Channel is int own ? chosen.Where(i => i == own).Select(i => all[i] with { Label = label })
                : chosen.Select(i => all[i]);
        }

        Track[] tracks = [.. sources.SelectMany(TracksOf)];
        string cure = paths.Any(Directory.Exists) ? "Choose some with --mic."
            : paths.Length > Track.MaxInPicture ? "Name fewer files."
            : $"Choose some with --channel, as in --channel 1-{Track.MaxInPicture / paths.Length}.";
        return tracks.Length switch
        {
            0 => throw new InputException("No channel is left to draw. Leave out --mic or --channel."),
            > Track.MaxInPicture => throw new InputException(
                $"One picture holds at most {Track.MaxInPicture} channels, and these are {tracks.Length}. {cure}"),
            _ => tracks,
        };
    }

    /// <summary>The indices, from 0, that "3" or "1-8" stands for.</summary>
    private static IEnumerable<int> Range(string text)
    {
        int[] ends = [.. text.Split('-', 2).Select(end => int.TryParse(end, out int number) ? number : 0)];
        return ends[0] >= 1 && ends[0] <= ends[^1] && ends[^1] <= AudioReader.MaxChannels
            ? Enumerable.Range(ends[0] - 1, ends[^1] - ends[0] + 1)
            : throw new InputException(
                $"--channel takes numbers from 1 to {AudioReader.MaxChannels}, as in 1,3,5-8, and not '{text}'.");
    }
}
