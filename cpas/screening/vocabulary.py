"""Words that say little about which mill is meant, in English, Indonesian and Malay."""

import re

COMPANY_FORMS = """
    pt cv ud tbk persero perseroan terbatas sdn sendirian bhd berhad pte pvt ltd limited llc inc plc pcl co company
    corp corporation public group grup holding holdings syarikat perusahaan sa sas ltda bv nv gmbh
"""

MILL_WORDS = """
    mill mills pom pks pmks pkks kks pabrik kilang factory plant palm palms oil oils palmoil kelapa minyak unit the
    and dan of plantation plantations estate estates
"""

PROJECT_WORDS = """
    a an at in on to by for from with its through using via into as based project projects proyek activity activities
    programme program poa cpa vpa cdm bundled bundle grouped phase small large scale methane metana biogas gas gases
    bio biomass biofuel biofuels recovery capture captured avoidance avoided avoid extraction utilization utilisation
    use flaring combustion destruction treatment wastewater waste water limbah effluent effluents pome efb compost
    composting organic industrial anaerobic aerobic digestion digester reactor lagoon lagoons pond ponds covered
    system systems power electricity electric energy energi heat thermal steam generation generating cogeneration
    renewable station pltbg grid connected emission emissions reduction reductions ghg greenhouse carbon fuel switch
    production facility facilities site installation management starch tapioca tapioka cassava ethanol mw mwe kw hydro
    hydropower hydroelectric wind solar geothermal landfill province provinsi regency kabupaten district kecamatan
    village desa republic state located location multiple proponents unknown none is are was will be this that which
    has have it
"""

# A name made only of these must be found whole.
COMMON_WORDS = """
    sawit sawita sawitindo palma agro agri agrindo agroindo lestari nusantara perkebunan kebun ladang jaya sejahtera
    makmur mas inti karya abadi perkasa mitra mandiri persada bumi subur indah sejati raya kencana sumber utama prima
    agung sinar surya sentosa pratama permata tani alam multi indo sakti permai anugerah anugrah ganda citra sukses
    nusa mulia cipta graha tunas sarana dharma hijau sari mekar perdana sri seri bina harapan putra putera gemilang
    unggul baru satya buana usaha cahaya mutiara mustika tunggal bangun duta daya raja bintang andalan cemerlang fajar
    rimba pelita wahana nabati guna maju berkat tri wira pusaka semesta kharisma aneka teguh bersama swadaya bakti
    bhakti budi investama niaga mentari eka artha intan bahagia mahkota supra rezeki setia damai pertiwi kurnia
    karunia manunggal selaras karsa wijaya sinergi sempurna hutama hamparan murni asri bunga dua tiga lima teknik
    hasil pangan sungai sei sg bukit gunung kuala tanjung muara batu tanah ulu hulu hilir kota teluk rantau lubuk
    batang lembah pasir pulau simpang pangkalan bandar kampung air aek way besar kecil lama panjang dalam industri
    industry industries united development resources global golden green international enterprise enterprises
    technology engineering processing trading products services edible realty river valley star new best first royal
    pacific natural nature eco clean food foods agriculture agricultural farm general national sustainable community
    forest
"""

PLACES = """
    indonesia, malaysia, thailand, thai, philippines, papua new guinea, asia, borneo, north, south, east, west,
    central, northern, southern, eastern, western, utara, selatan, timur, barat, tengah, sumatra, sumatera, sumut,
    sumsel, sumbar, kalimantan, kaltim, kalbar, kalteng, kalsel, sulawesi, java, jawa, bali, papua, maluku, aceh,
    riau, jambi, bengkulu, lampung, bangka, belitung, banten, gorontalo, jakarta, medan, palembang, padang, pekanbaru,
    pontianak, samarinda, balikpapan, banjarmasin, makassar, batam, dumai, semarang, surabaya, asahan, langkat,
    simalungun, labuhanbatu, deli serdang, serdang bedagai, batubara, tapanuli, mandailing natal, padang lawas,
    tamiang, singkil, nagan raya, subulussalam, siak, kampar, pelalawan, rokan, rokan hulu, rokan hilir, indragiri,
    indragiri hulu, indragiri hilir, bengkalis, kuantan singingi, pasaman, agam, dharmasraya, solok, sijunjung,
    pesisir, sarolangun, merangin, bungo, tebo, batanghari, muaro jambi, tanjung jabung, banyuasin, musi, musi
    banyuasin, musi rawas, ogan, ogan komering, muara enim, lahat, mukomuko, seluma, mesuji, tulang bawang, way kanan,
    ketapang, sanggau, sintang, sekadau, landak, sambas, bengkayang, melawi, kubu raya, kapuas, kapuas hulu,
    kotawaringin, seruyan, katingan, lamandau, sukamara, barito, sampit, gunung mas, kotabaru, tanah bumbu, tanah
    laut, tabalong, kutai, kutai kartanegara, berau, paser, penajam, nunukan, bulungan, mamuju, pasangkayu, morowali,
    luwu, merauke, sabah, sarawak, johor, johore, pahang, perak, kedah, kelantan, selangor, terengganu, melaka,
    malacca, penang, negeri sembilan, kuala lumpur, sandakan, lahad datu, tawau, kinabatangan, bintulu, miri, mukah,
    sibu, kluang, kota tinggi, segamat, kuantan, rompin, teluk intan, krabi, surat thani, chumphon, trang, chonburi,
    rayong, nakhon ratchasima, kalasin, mindanao
"""

# Titles, types and methodologies are searched together, because registries miscode each of them.
OTHER_SECTOR = re.compile(
    r"hydro(?!gen)|geothermal|\bwind\b|solar|photovoltaic|forest|\bredd|mangrove|peatland|landfill|\blfg\b"
    r"|\bcoal(?:bed| ?mine)|\bcement|\bsteel|alumin|stove|cooker|\brice\b(?! husk)|\btransport\b|plastic"
    r"|natural gas|associated gas|\bccgt\b|\bn2o\b|nitrous|swine|manure|\bmsw\b|municipal|domestic|household|drinking",
    re.IGNORECASE,
)
MILL_SECTOR = re.compile(
    r"waste ?water|effluent|\bpome\b|\befb\b|palm oil|\bsawit\b|tapio[ck]a|cassava|starch|limbah cair|co-? ?compost"
    r"|\bIII[. ]*[HIY]\b|\bACM0*14\b|\bAM0*(?:13|22|39|80)\b",
    re.IGNORECASE,
)
METHANE_SECTOR = re.compile(r"methane|metana|bio-?gas|bio-?cng|compost|anaerobic|pltbg", re.IGNORECASE)
