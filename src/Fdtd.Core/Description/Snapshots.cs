using System.Collections.Immutable;

namespace Fdtd.Core.Description;

/// <summary>The pressure fields that a run keeps.</summary>
internal sealed record Snapshots
{
    /// <summary>In rising order. Times past the end of the run are left out.</summary>
    public ImmutableArray<double> TimesSeconds { get; init; } = [];

    /// <summary>The indices of the compartments to keep; empty for all.</summary>
    public ImmutableArray<int> Compartments { get; init; } = [];

    /// <summary>Whether the run draws them too. The raw fields are kept either way.</summary>
    public bool Draw { get; init; } = true;
}
