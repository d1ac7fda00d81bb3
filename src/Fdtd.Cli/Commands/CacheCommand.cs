using System.CommandLine;
using System.Text.Json.Serialization;
using Fdtd.Cli.Shell;
using Fdtd.Core;
using Fdtd.Scenes.Responses;
using Fdtd.Scenes.Storage;

namespace Fdtd.Cli.Commands;

/// <summary><c>fdtd cache</c>: the baked responses that runs find by themselves.</summary>
internal static partial class CacheCommand
{
    private const int JsonFormat = 1;

    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Print JSON, for scripts." };
        var list = new Command("list", "List the cached responses, the one used last first.") { json };
        list.SetAction(parsed => List(parsed.GetValue(json)));

        var clear = new Command("clear", "Remove all cached responses. Other files in the folder stay.");
        clear.SetAction(_ => Clear());

        var files = new Argument<string[]>("FILE")
        {
            Description = "A response that 'fdtd bake' wrote.",
            Arity = ArgumentArity.OneOrMore,
        };
        var import = new Command("import", "Add kept responses, so that their scenes need no baking.") { files };
        import.SetAction(parsed => Import(parsed.GetRequiredValue(files)));

        const string About = $"List, clear or add to the baked responses (see {ResponseCache.FolderVariable}).";
        var command = new Command("cache", About) { list, clear, import };
        command.SetAction(_ => List(asJson: false));
        return command;
    }

    private static ResponseCache Open() => new(ResponseCache.DefaultFolder);

    private static void List(bool asJson)
    {
        ResponseCache cache = Open();
        Entry[] entries = [.. cache.Files().Select(Describe).OfType<Entry>()];
        if (asJson)
        {
            Console.Write(VersionedJson.Text(new Listing(JsonFormat, cache.Folder, entries), CacheJsonContext.Default));
            return;
        }

        if (entries.Length > 0)
        {
            Console.WriteLine($"{"key",-10}{"size",9}{"length",10}{"orders",8}  {"last used",-18}baked for");
        }

        Array.ForEach(entries, entry => Console.WriteLine(entry.Line()));
        string size = HumanReadable.Bytes(entries.Sum(entry => entry.Bytes));
        Messages.Note($"{Count(entries.Length)} in {cache.Folder}, {size}.");
    }

    private static void Clear()
    {
        ResponseCache cache = Open();
        long[] sizes = cache.Clear();
        Messages.Note($"Removed {Count(sizes.Length)} from {cache.Folder}, {HumanReadable.Bytes(sizes.Sum())}.");
    }

    /// <summary>All files are read first, so that a bad one among them leaves the cache as it was.</summary>
    private static void Import(string[] paths)
    {
        StoredResponse[] responses = [.. paths.SelectMany(Load)];
        ResponseCache cache = Open();
        Array.ForEach(responses, cache.Store);
        Messages.Note($"Added {Count(responses.Length)} to {cache.Folder}.");
    }

    private static StoredResponse[] Load(string path)
    {
        try
        {
            return File.Exists(path)
                ? ResponseFile.Load(path)
                : throw new InputException($"There is no file '{path}'. Name the {ResponseFile.Extension} file.");
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw new InputException($"Cannot read {path}: {error.Message}", error);
        }
    }

    private static string Count(int responses) => responses == 1 ? "1 response" : $"{responses} responses";

    /// <summary>Null for a file that another process has just removed.</summary>
    private static Entry? Describe(FileInfo file)
    {
        var entry = new Entry(Path.GetFileNameWithoutExtension(file.Name), file.Length, file.LastAccessTimeUtc);
        try
        {
            return ResponseCache.Peek(file) is [var (_, label, response)]
                ? new(entry.Key, entry.Bytes, entry.LastUsed, true, label, response.LengthSeconds, response.Orders)
                : entry;
        }
        catch (Exception error) when (error is InputException || error.IsFileError())
        {
            return error is FileNotFoundException ? null : entry;
        }
    }

    /// <summary>The label is null if the file cannot be read.</summary>
    private sealed record Entry(
        string Key, long Bytes, DateTime LastUsed, bool Readable = false, string? Label = null, double? Seconds = null,
        int? Orders = null)
    {
        public string Line()
        {
            // A label comes from a file, and must not be able to steer the terminal.
            string label = string.Concat((Label ?? "(unreadable)").Select(c => char.IsControl(c) ? ' ' : c));
            string length = Seconds is null ? "" : $"{Seconds:0.000} s";
            return $"{Key[..8],-10}{HumanReadable.Bytes(Bytes),9}{length,10}{Orders,8}  " +
                $"{LastUsed.ToLocalTime(),-18:yyyy-MM-dd HH:mm}{label}";
        }
    }

    private sealed record Listing(int Format, string Folder, Entry[] Responses);

    [JsonSerializable(typeof(Listing))]
    private sealed partial class CacheJsonContext : JsonSerializerContext;
}
