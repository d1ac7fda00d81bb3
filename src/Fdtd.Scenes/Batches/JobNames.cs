using System.IO.Hashing;
using System.Text;

namespace Fdtd.Scenes.Batches;

/// <summary>
/// Names each job's folder after its scene, input and swept values. A name does not depend on the job's position, so a
/// batch that is run again with more values finds its finished jobs.
/// </summary>
internal static class JobNames
{
    /// <summary>Letters take up to three bytes, and file systems allow 255.</summary>
    private const int MaxBytes = 160;

    public static bool IsSafe(string name) => name is [not '.', ..] && name.All(IsKept);

    public static BatchJob[] Assign(IReadOnlyList<BatchJob> jobs)
    {
        string[] names = [.. jobs.Select(Plain)];
        Dictionary<string, int> uses = new(
            names.Concat(BatchFolder.OwnNames).CountBy(name => name, StringComparer.OrdinalIgnoreCase),
            StringComparer.OrdinalIgnoreCase);
        return [.. jobs.Zip(names, (job, name) => job with { Name = uses[name] > 1 ? Marked(name, job) : name })];
    }

    private static string Plain(BatchJob job)
    {
        IEnumerable<string> parts =
        [
            Path.GetFileNameWithoutExtension(job.Scene),
            .. job.Input is null ? [] : new[] { Path.GetFileNameWithoutExtension(job.Input) },
            .. job.Swept.Select(pair => $"{pair.Key}={Clean(pair.Value)}"),
        ];
        string name = string.Join('_', parts.Select(Clean)).Trim('.', '-');
        int length = name.Length;
        while (Encoding.UTF8.GetByteCount(name.AsSpan(0, length)) > MaxBytes)
        {
            length = Math.Min(length - 1, MaxBytes);
        }

        return name.Length == 0 ? Marked("job", job) : length < name.Length ? Marked(name[..length], job) : name;
    }

    /// <summary>Each run of other characters becomes one underscore, or goes if it is at an end.</summary>
    private static string Clean(string text) =>
        string.Join('_', string.Concat(text.Select(c => IsKept(c) ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static bool IsKept(char c) => char.IsLetterOrDigit(c) || c is '.' or '-' or '_' or '=' or '+';

    private static string Marked(string name, BatchJob job)
    {
        string definition =
            string.Join('\0', [job.Scene, job.Input, .. job.Swept.Select(pair => $"{pair.Key}={pair.Value}")]);
        return $"{name}_{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(definition)) >> 16:x12}";
    }
}
