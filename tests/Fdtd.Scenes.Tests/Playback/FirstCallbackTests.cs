using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.Loader;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Playback;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;
using Fdtd.Tests;
using NAudio.Wave.SampleProviders;

namespace Fdtd.Scenes.Tests.Playback;

/// <summary>
/// A host's first audio callback must allocate as little as the later ones: nothing. Each measurement loads the
/// libraries afresh, so that a static table which is built on first use counts, whichever tests ran before.
/// </summary>
public class FirstCallbackTests
{
    private const int RateHz = SmallScene.SampleRateHz;

    [Theory]
    [InlineData("baked")]
    [InlineData("baked", SmallScene.SolidDrum)]
    [InlineData("penniman")]
    [InlineData("friesen")]
    [InlineData("wyld")]
    [InlineData("pecquais")]
    public void A_live_model_allocates_nothing_from_its_first_callback_on(string name, string more = "")
    {
        using var cache = new ScratchFolder();
        Scene scene = SceneFile.Parse(SmallScene.Text + more).Scene;

        // Baking here keeps the solver from being compiled again in the fresh copy.
        Create(name, scene, cache["responses"]).Dispose();

        Assert.Equal(0, InFreshCopy(nameof(PlayModel), name, more, cache["responses"]));
    }

    [Fact]
    public void The_measurement_sees_a_table_that_is_built_on_first_use()
    {
        _ = UseTable();

        Assert.Equal(0, UseTable());
        Assert.InRange(InFreshCopy(nameof(UseTable)), 4000, 8000);
    }

    private static RotaryModel Create(string name, Scene scene, string cache)
    {
        using var backend = new CpuBackend(threads: 1);
        return name == "baked"
            ? BakedModels.Create(scene, backend, RateHz, new BakeOptions { Live = true, CacheFolder = cache })
            : Models.Create(scene, name, backend, RateHz);
    }

    private static long PlayModel(string name, string more, string cache)
    {
        Scene scene = SceneFile.Parse(SmallScene.Text + more).Scene;
        using RotaryModel model = Create(name, scene, cache);
        var provider = new RotarySampleProvider(new SignalGenerator(RateHz, 1) { Gain = 0.5 }, model, scene);
        float[] buffer = new float[256];
        ResolveReferences(typeof(RotaryModel), typeof(Models), typeof(FirstCallbackTests));

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int callback = 0; callback < 60; callback++)
        {
            provider.Read(buffer);
            provider.SetSpeed((RotorSpeed)(callback / 20));
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>A custom load context allocates to find an assembly, which the default one does natively.</summary>
    private static void ResolveReferences(params Type[] assemblies)
    {
        foreach (Module module in assemblies.Select(type => type.Module))
        {
            using var file = new PEReader(File.OpenRead(module.FullyQualifiedName));
            foreach (TypeReferenceHandle type in file.GetMetadataReader().TypeReferences)
            {
                module.ResolveType(MetadataTokens.GetToken(type));
            }
        }
    }

    private static long UseTable()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        LazyTable.Touch();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static long InFreshCopy(string method, params object[] arguments) => (long)new FreshContext()
        .LoadFromAssemblyName(typeof(FirstCallbackTests).Assembly.GetName())
        .GetType(typeof(FirstCallbackTests).FullName!)!
        .GetMethod(method, BindingFlags.Static | BindingFlags.NonPublic)!
        .Invoke(null, arguments)!;

    private static class LazyTable
    {
        private static float[]? values;

        public static void Touch() => values ??= new float[1000];
    }

    private sealed class FreshContext : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) => name.Name!.StartsWith("Fdtd.", StringComparison.Ordinal)
            ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, name.Name + ".dll"))
            : null;
    }
}
