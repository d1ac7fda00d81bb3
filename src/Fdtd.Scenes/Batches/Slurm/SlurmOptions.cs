using Fdtd.Core;

namespace Fdtd.Scenes.Batches.Slurm;

/// <summary>What the user asks of the cluster.</summary>
internal sealed record SlurmOptions
{
    /// <summary>The sbatch options that the batch relies on, and what to use in place of each.</summary>
    private static readonly Dictionary<string, string> Reserved = new()
    {
        ["--time"] = "Use --time-limit.",
        ["--array"] = "Use --jobs to limit the tasks that run at once.",
        ["--cpus-per-task"] = "Use --threads.",
        ["--partition"] = "Use --partition.",
        ["--signal"] = "It brings the checkpoint before the time limit.",
        ["--wait"] = "Use --wait.",
    };

    /// <summary>The program and arguments that start this tool on a compute node.</summary>
    public required IReadOnlyList<string> Tool { get; init; }

    /// <summary>Further options for each task's <c>fdtd batch</c>.</summary>
    public IReadOnlyList<string> TaskArguments { get; init; } = [];

    public string? Partition { get; init; }

    /// <summary>For each task, as <c>--gres=gpu:</c> takes it: a count, or TYPE:COUNT.</summary>
    public string? Gpus { get; init; }

    public int CpusPerTask { get; init; } = 1;

    public int? MaxTasksAtOnce { get; init; }

    /// <summary>For one sitting of a task; null to go by the estimate.</summary>
    public int? TimeLimitMinutes { get; init; }

    /// <summary>Further options for sbatch, such as <c>--account=lab</c>.</summary>
    public IReadOnlyList<string> Extra { get; init; } = [];

    /// <summary>Refuses what would not stay one option on one line of the script.</summary>
    public void Check()
    {
        if (new[] { Partition, Gpus }.Concat(Extra).Any(text => text?.Any(char.IsControl) == true))
        {
            throw new InputException("An option for Slurm holds a line break or another control character.");
        }

        foreach (string option in Extra)
        {
            string name = option.Split('=')[0];
            if (name is not ['-', '-', _, ..] || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '-'))
            {
                throw new InputException(
                    $"--sbatch takes one long option of sbatch, as in --sbatch=--account=lab, not '{option}'.");
            }

            if (Reserved.TryGetValue(name, out string? cure))
            {
                throw new InputException($"--sbatch cannot pass {name}. {cure}");
            }
        }
    }
}
