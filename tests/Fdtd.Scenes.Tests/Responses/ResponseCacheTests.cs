using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Core.Solver.Cpu;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Responses;

public sealed class ResponseCacheTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    private static readonly StoredResponse Sample = ResponseFileTests.Sample;

    private readonly ScratchFolder folder = new();
    private readonly List<string> warnings = [];

    private ResponseCache Cache => new(folder["cache"]);

    private BakeOptions Options => new() { CacheFolder = folder["cache"], Warn = warnings.Add };

    [Fact]
    public void Only_the_mic_that_moved_is_baked_again()
    {
        (int[] first, byte[] baked) = Bake(Options);
        (int[] second, byte[] cached) = Bake(Options, "speed.0.to=stop", "chain.drive=3");

        Assert.Equal([0, 1], first);
        Assert.Empty(second);
        Assert.Equal(baked, cached);
        Assert.Equal([1], Bake(Options, "mics.1.position=[0.75,0.5]").Baked);
        Assert.Equal(3, Directory.GetFiles(folder["cache"]).Length);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("flipped")]
    [InlineData("cut short")]
    [InlineData("empty")]
    [InlineData("another key")]
    [InlineData("another shape")]
    public void A_damaged_response_is_baked_again_with_one_warning(string damage)
    {
        byte[] good = Bake(Options).Bytes;

        // Listed once, since reading a file can change their order.
        FileInfo[] files = Cache.Files();
        string path = files[0].FullName;
        byte[] bytes = File.ReadAllBytes(path);
        File.WriteAllBytes(path, damage switch
        {
            "flipped" => [.. bytes[..999], (byte)~bytes[999], .. bytes[1000..]],
            "cut short" => bytes[..^100],
            "empty" => [],
            "another key" => File.ReadAllBytes(files[1].FullName),
            _ => ResponseFileTests.Bytes(Sample with { Key = ResponseFile.Load(path)[0].Key }),
        });

        (int[] baked, byte[] again) = Bake(Options);

        Assert.Single(baked);
        Assert.Equal(good, again);
        Assert.Equal(bytes, File.ReadAllBytes(path));
        Assert.Contains(path, Assert.Single(warnings));
    }

    [Fact]
    public void A_cache_that_cannot_be_written_to_only_warns()
    {
        BakeOptions blocked = Options with { CacheFolder = Path.Combine(folder.Write("a file", ""), "cache") };

        Assert.Equal(Bake(Options).Bytes, Bake(blocked).Bytes);
        Assert.Contains("FDTD_CACHE_DIR", Assert.Single(warnings));
    }

    [Fact]
    public void The_file_is_the_same_for_any_number_of_threads()
    {
        var scene = SceneFile.Parse(SmallScene.Text).Scene;
        byte[] On(int threads)
        {
            using var backend = new CpuBackend(vectorBits: 128, new Tiling(threads, StepsPerSweep: 4, RowsPerStrip: 2));
            var provider = new CachedResponseProvider(
                scene, backend, new BakeOptions { CacheFolder = folder[$"{threads}"] });
            return ResponseFileTests.Bytes(provider.Responses(TestContext.Current.CancellationToken));
        }

        Assert.Equal(On(threads: 1), On(threads: 2));
    }

    [Fact]
    public async Task A_second_baker_waits_for_the_first_and_takes_its_result()
    {
        Bake(Options);
        StoredResponse response = ResponseFile.Load(Cache.Files()[0].FullName)[0];
        File.Delete(Cache.PathOf(response.Key));
        var waiting = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        CancellationToken token = TestContext.Current.CancellationToken;
        Task<int[]> second;
        using (Cache.Claim(response.Key, waiting: null, token))
        {
            second = Task.Factory.StartNew(
                () => Bake(Options with { Note = _ => waiting.SetResult() }).Baked,
                token,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
            await waiting.Task.WaitAsync(Patience, token);
            Cache.Store(response);
        }

        Assert.Empty(await second.WaitAsync(Patience, token));
    }

    [Fact]
    public void Waiting_can_be_cancelled()
    {
        using var source = new CancellationTokenSource();
        using IDisposable? held = Cache.Claim(1, waiting: null, source.Token);

        Assert.Throws<OperationCanceledException>(() => Cache.Claim(1, waiting: source.Cancel, source.Token));
    }

    [Fact]
    public void Past_its_size_the_cache_drops_what_has_gone_unused_for_longest()
    {
        var cache = new ResponseCache(folder["cache"], maxBytes: 3 * ResponseFileTests.Bytes(Sample).Length);
        for (uint key = 1; key <= 3; key++)
        {
            cache.Store(Sample with { Key = key });
            File.SetLastAccessTimeUtc(cache.PathOf(key), DateTime.UnixEpoch.AddYears(20 + (int)key));
        }

        Assert.NotNull(cache.Find(1));
        ResponseCache.Peek(new FileInfo(cache.PathOf(2)));
        cache.Store(Sample with { Key = 4 });

        Assert.Equal([cache.PathOf(1), cache.PathOf(3), cache.PathOf(4)], Directory.GetFiles(cache.Folder).Order());
    }

    [Fact]
    public void Clearing_removes_responses_and_leftovers_but_no_other_file_and_no_live_lock()
    {
        Cache.Store(Sample);
        File.WriteAllText($"{Cache.PathOf(5)}.{Guid.Empty:N}.part", "left by a killed process");
        File.WriteAllText(Cache.PathOf(5) + ".lock", "");
        string[] others = [folder.Write("cache/kept.fdtdresponse", "mine"), folder.Write("cache/notes.part", "mine")];
        using IDisposable? held = Cache.Claim(6, waiting: null, TestContext.Current.CancellationToken);

        Assert.Single(Cache.Clear());

        Assert.Equal([Cache.PathOf(6) + ".lock", .. others], Directory.GetFiles(Cache.Folder).Order());
    }

    [Fact]
    public void The_library_refuses_what_cannot_be_baked_whatever_the_scene_names_as_its_model()
    {
        var scene = SceneFile.Parse(SmallScene.Text, ["grid.injection=nearest"]).Scene;
        using var backend = new CpuBackend(threads: 1);

        InputException error = Assert.Throws<InputException>(
            () => BakedModels.Create(scene, backend, 48_000, Options, TestContext.Current.CancellationToken));

        Assert.StartsWith("Nearest-cell injection cannot be baked", error.Message);
    }

    public void Dispose() => folder.Dispose();

    private static (int[] Baked, byte[] Bytes) Bake(BakeOptions options, params string[] settings)
    {
        using var backend = new CpuBackend(threads: 1);
        var provider = new CachedResponseProvider(SceneFile.Parse(SmallScene.Text, settings).Scene, backend, options);
        byte[] bytes = ResponseFileTests.Bytes(provider.Responses(CancellationToken.None));
        return ([.. provider.Baked], bytes);
    }
}
