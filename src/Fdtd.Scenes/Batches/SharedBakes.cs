using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Scenes.Responses;

namespace Fdtd.Scenes.Batches;

/// <summary>
/// Tells which jobs of a batch need not bake, since the cache or an earlier job has their responses. The job that does
/// bake is then estimated as long, so it starts first and gets more cores.
/// </summary>
internal sealed class SharedBakes(string? cacheFolder)
{
    private readonly HashSet<UInt128> seen = [];

    public bool WillBeCached(Scene scene)
    {
        var cache = new ResponseCache(cacheFolder ?? ResponseCache.DefaultFolder);
        bool isSpared = true;
        foreach (IGrouping<int, BakePlan> mics in BakePlan.For(scene).GroupBy(plan => plan.Mic.Compartment))
        {
            DiscreteCompartment compartment = Discretiser.Discretise(scene, mics.Key);
            foreach (UInt128 key in mics.Select(plan => ResponseKey.Of(plan, compartment)))
            {
                isSpared &= !seen.Add(key) || File.Exists(cache.PathOf(key));
            }
        }

        return isSpared;
    }
}
