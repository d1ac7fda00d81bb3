using Fdtd.Core.Registry;
using Fdtd.Scenes.Cabinets;

namespace Fdtd.Plugin.Description;

/// <summary>A setting of the model port: a model of a built-in scene, or with no scene the user's own file.</summary>
internal sealed record Choice(string? Scene, ModelKind Kind)
{
    public string Label => Scene is null ? "Your cabinet file" : Kind.IsBaked ? Scene : Kind.Name;
}

/// <summary>The plug-in's names, and what its bundle holds.</summary>
internal static class Bundle
{
    public const string Uri = "urn:acousticfdtd:rotary";

    /// <summary>The parameter that holds the path of the user's cabinet file.</summary>
    public const string CabinetUri = Uri + "#cabinet";

    /// <summary>The key of the saved state's version.</summary>
    public const string FormatUri = Uri + "#format";

    /// <summary>It is wholly baked. The drum of leslie-145 is stepped, which costs more.</summary>
    private const string DefaultCabinet = "leslie-122";

    private static readonly string[] OtherCabinets = ["leslie-145", "leslie-122-open"];

    /// <summary>Hosts save an index into this, so a release only adds to its end. The first is the default.</summary>
    public static IReadOnlyList<Choice> Choices { get; } =
    [
        .. ModelKind.Empirical.Prepend(ModelKind.Baked).Select(kind => new Choice(DefaultCabinet, kind)),
        new Choice(null, ModelKind.Baked),
        .. OtherCabinets.Select(scene => new Choice(scene, ModelKind.Baked)),
    ];

    public static int OwnFileChoice { get; } = Choices.Index().First(choice => choice.Item.Scene is null).Index;

    public static IEnumerable<string> Scenes => Choices.Select(choice => choice.Scene).OfType<string>().Distinct();

    public static string PathOf(string folder, string scene) => Path.Combine(folder, scene + CabinetFile.Extension);
}
