using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Plugin.Description;
using Fdtd.Scenes.Cabinets;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;
using Fdtd.Scenes.Storage;

namespace Fdtd.Bundler;

/// <summary>Publishing the plug-in runs this, to write the bundle's cabinets and its description.</summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        if (args is not [string folder])
        {
            Console.Error.WriteLine("Give the bundle's folder.");
            return 2;
        }

        Directory.CreateDirectory(folder);
        using var backend = new CpuBackend();
        foreach (string name in Bundle.Scenes)
        {
            Console.WriteLine($"Baking {name}");
            LoadedScene loaded =
                SceneFile.Load(SceneSource.BuiltIn(name), new SceneOverrides { Model = ModelKind.Baked.Name });
            var provider = new CachedResponseProvider(loaded.Scene, backend, new() { Warn = Console.WriteLine });
            var cabinet = new Cabinet(Cabinet.TextOf(loaded), provider.Responses(default), levelsDb: null, name);
            CabinetFile.Save(Bundle.PathOf(folder, name), cabinet);
        }

        AtomicFile.WriteText(Path.Combine(folder, Turtle.FileName), Turtle.Plugin());
        AtomicFile.WriteText(Path.Combine(folder, "manifest.ttl"), Turtle.Manifest());
        return 0;
    }
}
